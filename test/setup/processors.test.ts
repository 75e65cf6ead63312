import { expect, test } from "vitest";
import { processorQuota } from "../../src/node/processors.ts";

const CGROUP = "/sys/fs/cgroup";

test.each([
  ["no control groups", "", {}, Infinity],
  ["no limit", "0::/\n", { "cpu.max": "max 100000\n" }, Infinity],
  ["a container's limit", "0::/\n", { "cpu.max": "250000 100000\n" }, 2.5],
  ["a parent's tighter limit", "0::/a/b\n", { "a/cpu.max": "200000 100000\n", "a/b/cpu.max": "800000 100000\n" }, 2],
  [
    "version 1",
    "4:cpuset:/x\n3:cpu,cpuacct:/job\n0::/\n",
    {
      "cpu/cpu.cfs_quota_us": "-1\n",
      "cpu/cpu.cfs_period_us": "100000\n",
      "cpu/job/cpu.cfs_quota_us": "150000\n",
      "cpu/job/cpu.cfs_period_us": "50000\n",
    },
    3,
  ],
])("the processor quota with %s", (_, membership, files, quota) => {
  const read = (file) => (file === "/proc/self/cgroup" ? membership : (files[file.slice(CGROUP.length + 1)] ?? ""));
  expect(processorQuota(read)).toBe(quota);
});

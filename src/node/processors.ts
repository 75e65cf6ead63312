import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { posix } from "node:path";

type Read = (file: string) => string;

function readOrEmpty(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return "";
  }
}

/** A group's share of processor time, in processors. "max", -1 and a missing file all mean no limit. */
function quotaOf(group: string, read: Read): number {
  const version1 = (name: string): string => read(`/sys/fs/cgroup/cpu${group}cpu.cfs_${name}_us`);
  const version2 = read(`/sys/fs/cgroup${group}cpu.max`);
  const [quota, period] = version2 ? version2.split(" ") : [version1("quota"), version1("period")];
  const share = Number(quota) / Number(period);
  return share > 0 ? share : Infinity;
}

/** The tightest CPU quota of the process's control group and those above it. Node 20 does not look at these. */
export function processorQuota(read: Read = readOrEmpty): number {
  const membership = read("/proc/self/cgroup");
  const own = /^\d+:(?:.*,)?cpu(?:,.*)?:(\/.*)$/m.exec(membership) ?? /^0::(\/.*)$/m.exec(membership);
  let quota = quotaOf("/", read);
  for (let group = own?.[1] ?? "/"; group !== "/"; group = posix.dirname(group)) {
    quota = Math.min(quota, quotaOf(`${group}/`, read));
  }
  return quota;
}

/** Threads wait for each other, so a share of a processor is not worth one more. */
export function usableProcessors(): number {
  return Math.max(1, Math.min(availableParallelism(), Math.floor(processorQuota())));
}

import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { createSimulation } from "../../src/index.ts";
import { CAVITY, varied } from "../support/cases.ts";
import { BIN, eddyline, launch } from "../support/command-line.ts";
import { scratchFolder } from "../support/scratch.ts";

function folderWith(input) {
  const cwd = scratchFolder();
  fs.writeFileSync(join(cwd, "flow.json"), JSON.stringify(input));
  const read = (name) => fs.readFileSync(join(cwd, "flow.results", name), "utf8");
  /** Starts a run, and returns it once its series has passed a time. */
  async function startPast(time, ...flags) {
    const run = launch(cwd, process.execPath, BIN, "run", "flow.json", ...flags);
    const reached = () => Number.parseFloat(read("series.csv").split("\n").at(-2));
    await vi.waitFor(() => expect(reached()).toBeGreaterThan(time), { timeout: 60_000, interval: 5 });
    return run;
  }
  async function unbrokenSeries(until) {
    const out = scratchFolder();
    const simulation = await createSimulation(varied(input, { output: { checkpoints: false } }), { out });
    for await (const { time } of simulation) if (time >= until) break;
    simulation.dispose();
    return fs.readFileSync(join(out, "series.csv"), "utf8");
  }
  return { cwd, read, startPast, unbrokenSeries };
}

describe.skipIf(process.platform === "win32")("a run", () => {
  test.each(["SIGINT", "SIGTERM"])("that gets %s leaves a checkpoint, and exits 130", async (signal) => {
    const { read, startPast, unbrokenSeries } = folderWith(varied(CAVITY, { time: { end: 1e6, step: 0.125 } }));
    const { child, done } = await startPast(1);
    child.kill(signal);
    child.kill(signal);
    expect(await done).toMatchObject({ status: 130, stderr: expect.stringMatching(/Interrupted at t = .*--resume/) });
    const { status, time } = JSON.parse(read("summary.json"));
    expect(status).toBe("interrupted");
    const resumed = await startPast(time + 1, "--resume");
    resumed.child.kill(signal);
    expect((await resumed.done).stderr).toContain("Resuming from the checkpoint");
    expect(read("series.csv")).toBe(await unbrokenSeries(JSON.parse(read("summary.json")).time));
  });

  test("that is killed again and again, mostly while it writes, ends with the unbroken series", async () => {
    const time = { end: 8, step: undefined, tolerance: 1e-5, order: 4 };
    const { cwd, read, startPast, unbrokenSeries } = folderWith(
      varied(CAVITY, { time, output: { checkpoints: { every: 0.05 } } }),
    );
    for (const moment of [0, 1, 3]) {
      const { child, done } = await startPast(moment, "--resume");
      child.kill("SIGKILL");
      await done;
    }
    expect((await eddyline(cwd, "run", "flow.json", "--resume")).status).toBe(0);
    expect(read("series.csv")).toBe(await unbrokenSeries(8));
    const left = fs.readdirSync(join(cwd, "flow.results"), { recursive: true });
    expect(left.filter((name) => /lock|partial/.test(name))).toEqual([]);
  });

  test("keeps another process out of its folder", async () => {
    const { cwd, startPast } = folderWith(varied(CAVITY, { time: { end: 1e6 } }));
    const { child, done } = await startPast(0);
    child.kill("SIGSTOP");
    const second = await eddyline(cwd, "run", "flow.json", "--overwrite");
    child.kill("SIGKILL");
    await done;
    expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining(`process ${child.pid}`) });
  });

  test("that runs out of room in the middle of a row leaves only whole rows", async () => {
    const { cwd, read } = folderWith(varied(CAVITY, { time: { end: 1000 } }));
    const limited = ["-c", 'ulimit -f 8 && exec "$@"', "sh", process.execPath, BIN, "run", "flow.json"];
    const { status, stderr } = await launch(cwd, "sh", ...limited).done;
    expect([status, stderr]).toEqual([1, expect.stringMatching(/Cannot write .*series.csv: .*limit on file size/)]);
    expect(read("series.csv")).toMatch(/^(([^,\n]+,){4}[^,\n]+\n){20,}$/);
  });
});

// These use the built package, as a user's program does.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { expect, test } from "vitest";
import { simulate } from "../../src/index.ts";
import { BACKENDS } from "../support/backends.ts";
import { BOX, CAVITY, varied } from "../support/cases.ts";

const PACKAGE = new URL("../../dist/index.js", import.meta.url).href;

/** The megabytes, resident and in the heap, that the last three quarters of the runs add. */
function growth(body, runs, backend) {
  const time = { end: 0.02, step: 0.02, order: 1 };
  const cases = [varied(CAVITY, { time }), varied(BOX, { fourier: { ...BOX.fourier, modes: [64, 64] }, time })];
  const script = `
    import { createSimulation, simulate } from "${PACKAGE}";
    const [cases, options] = ${JSON.stringify([cases, { backend, threads: 1 }])};
    async function after(runs) {
      for (let i = 1; i <= runs; i++) {
        const input = cases[i % 2];
        ${body}
        if (i % 25 > 0) continue;
        gc();
        await new Promise((resolve) => setTimeout(resolve, 20));
      }
      return process.memoryUsage();
    }
    const [before, now] = [await after(${runs / 4}), await after(${(3 * runs) / 4})];
    console.log(JSON.stringify(["rss", "heapUsed"].map((kind) => (now[kind] - before[kind]) / 1e6)));`;
  // A young generation of fixed size keeps V8's own growth out of the figure.
  const flags = ["--expose-gc", "--max-semi-space-size=4", "--input-type=module"];
  return JSON.parse(execFileSync(process.execPath, [...flags, "-e", script]));
}

// Simulations that are kept alive add about 100 MB in these tests.
test.each(BACKENDS)("memory does not grow over 200 runs on %s", (backend) => {
  const [resident, heap] = growth("await simulate(input, options);", 200, backend);
  expect(resident).toBeLessThan(25);
  expect(heap).toBeLessThan(3);
});

test("a simulation that is dropped without disposal is collected", () => {
  const [resident] = growth("await createSimulation(cases[1], options);", 200, "native");
  expect(resident).toBeLessThan(25);
});

test("runs side by side, in workers and in one thread, give what each gives alone", async () => {
  const jobs = BACKENDS.flatMap((backend) => [CAVITY, BOX].map((input) => [input, { backend }]));
  const script = `
    const { parentPort, workerData } = require("node:worker_threads");
    import("${PACKAGE}").then(async ({ simulate }) => parentPort.postMessage(await simulate(...workerData)));`;
  const inWorkers = Promise.all(
    jobs.map((workerData) => once(new Worker(script, { eval: true, workerData }), "message")),
  );
  const interleaved = await Promise.all(jobs.map((job) => simulate(...job)));
  for (const [i, [result]] of (await inWorkers).entries()) {
    const alone = await simulate(...jobs[i]);
    expect(result.series).toEqual(alone.series);
    expect(interleaved[i].series).toEqual(alone.series);
  }
});

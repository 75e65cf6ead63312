// These use the built package, as a user's program does.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { expect, test } from "vitest";
import { simulate } from "../../src/index.ts";
import { BACKENDS } from "../support/backends.ts";
import { BOX, CAVITY, varied } from "../support/cases.ts";

const PACKAGE = new URL("../../dist/index.js", import.meta.url).href;

/** The memory, in MB, that is held after `runs` more runs than the first 40. */
function growth(body, runs, backend) {
  const cases = [
    varied(CAVITY, { mesh: { rectangle: { from: [0, 0], to: [1, 1], cells: [8, 8] } }, time: { end: 0.1 } }),
    varied(BOX, { fourier: { ...BOX.fourier, modes: [48, 48] }, time: { end: 0.02, order: 1 } }),
  ];
  const script = `
    import { createSimulation, simulate } from "${PACKAGE}";
    const [cases, options] = ${JSON.stringify([cases, { backend }])};
    async function after(runs) {
      let held;
      for (let i = 0; i < runs; i++) {
        const input = cases[i % 2];
        ${body}
        if (i % 10 < 9) continue;
        gc();
        await new Promise((resolve) => setTimeout(resolve, 5));
        held = process.memoryUsage();
      }
      return held;
    }
    const [before, now] = [await after(40), await after(${runs})];
    console.log(JSON.stringify(["rss", "heapUsed"].map((kind) => (now[kind] - before[kind]) / 1e6)));`;
  return JSON.parse(execFileSync(process.execPath, ["--expose-gc", "--input-type=module", "-e", script]));
}

// A kernel that stayed would hold more than half a megabyte for each run.
test.each(BACKENDS)("memory does not grow over 200 runs on %s", (backend) => {
  const [resident, heap] = growth("await simulate(input, options);", 200, backend);
  expect(resident).toBeLessThan(30);
  expect(heap).toBeLessThan(3);
});

test("a simulation that is dropped without disposal is collected", () => {
  const [resident] = growth("await (await createSimulation(input, options)).run();", 100, "native");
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

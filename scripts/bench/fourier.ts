// A whole step of SAV/BDF4 through the API, with its monitors, against FFTW's transforms alone; and its memory.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type CaseInput, createSimulation, type Options } from "../../src/index.ts";
import { Kernel } from "../../src/kernel/kernel.ts";
import { peakMemory } from "../lib/peak-memory.ts";

const ROUNDS = 3;
/** Past the start, whose substeps allocate the levels. */
const WARM_STEPS = 8;
const SIZES = [
  { dimension: 2, modes: 256, steps: 2000 },
  { dimension: 3, modes: 64, steps: 120 },
];
const SETTINGS: [label: string, Options][] = [
  ["addon, 1 thread", { backend: "native", threads: 1 }],
  ["addon, 2 threads", { backend: "native", threads: 2 }],
  ["WASM", { backend: "wasm" }],
];

function caseOf(dimension: number, modes: number, steps: number): CaseInput {
  const step = 0.2 / modes;
  return {
    fourier: { size: Array(dimension).fill(2 * Math.PI), modes: Array(dimension).fill(modes) },
    viscosity: 0.002,
    initial: { random: { spectrum: "k^4 * exp(-k^2 / 4)", energy: 0.2 } },
    time: { end: (WARM_STEPS + steps) * step, step, order: 4 },
    monitors: { energy: { measure: "energy" }, enstrophy: { measure: "enstrophy" } },
  };
}

/** Every kernel object comes from one of these, and the C++ of a step holds no allocation of its own. */
const ALLOCATES = /^(doubles|integers|fourier(Box|Grid|Equations))$/;

/** Does `work`, and counts the kernel objects that it makes. */
async function countAllocations(work: () => Promise<unknown>): Promise<number> {
  const { call } = Kernel.prototype;
  let count = 0;
  Kernel.prototype.call = function (name, ...values) {
    if (ALLOCATES.test(name)) count++;
    return call.call(this, name, ...values);
  };
  try {
    await work();
    return count;
  } finally {
    Kernel.prototype.call = call;
  }
}

async function timeSteps(input: CaseInput, options: Options): Promise<{ milliseconds: number; allocations: number }> {
  const simulation = await createSimulation(input, options);
  try {
    for await (const { steps } of simulation) if (steps === WARM_STEPS) break;
    const start = performance.now();
    const allocations = await countAllocations(() => simulation.run());
    const steps = simulation.progress.steps - WARM_STEPS;
    return { milliseconds: (performance.now() - start) / steps, allocations: allocations / steps };
  } finally {
    simulation.dispose();
  }
}

/** The peer and the product take turns, and the best round of each counts. */
async function compare(peer: string): Promise<void> {
  console.log("| modes | back end | step, ms | FFTW's transforms, ms | ratio | target | kernel allocations a step |");
  console.log("|---|---|---:|---:|---:|---|---:|");
  for (const { dimension, modes, steps } of SIZES) {
    let floor = Number.POSITIVE_INFINITY;
    const best = SETTINGS.map(() => ({ milliseconds: Number.POSITIVE_INFINITY, allocations: 0 }));
    for (let round = 0; round < ROUNDS; round++) {
      floor = Math.min(floor, Number(execFileSync(peer, [`${dimension}`, `${modes}`])));
      for (const [i, [, options]] of SETTINGS.entries()) {
        const cost = await timeSteps(caseOf(dimension, modes, steps), options);
        if (cost.milliseconds < best[i].milliseconds) best[i] = cost;
      }
    }
    for (const [i, { milliseconds, allocations }] of best.entries()) {
      const figures = [milliseconds.toPrecision(3), floor.toPrecision(3), (milliseconds / floor).toFixed(2)];
      const cells = [`${modes}${dimension === 2 ? "²" : "³"}`, SETTINGS[i][0], ...figures, i ? "" : "at most 1"];
      console.log(`| ${[...cells, allocations].join(" | ")} |`);
    }
  }
}

if (process.argv.includes("--memory")) {
  const { milliseconds } = await timeSteps(caseOf(3, 128, 4), SETTINGS[0][1]);
  console.log("\n| modes | order | step, ms | peak memory of the process, MB | target |\n|---|---:|---:|---:|---|");
  console.log(`| 128³ | 4 | ${milliseconds.toFixed(0)} | ${(peakMemory() / 1e6).toFixed(0)} | at most 1500 |`);
} else {
  const folder = mkdtempSync(join(tmpdir(), "eddyline-fourier-"));
  try {
    const [source, peer] = [fileURLToPath(new URL("peers/fftw_floor.c", import.meta.url)), join(folder, "fftw_floor")];
    execFileSync("cc", ["-O2", source, "-lfftw3", "-o", peer], { stdio: "inherit" });
    await compare(peer);
  } finally {
    rmSync(folder, { recursive: true });
  }
  execFileSync(process.execPath, [...process.execArgv, fileURLToPath(import.meta.url), "--memory"], {
    stdio: "inherit",
  });
}

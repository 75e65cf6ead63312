// The cost of a step of the iterative solver. Each run is a process of its own, so that its peak memory is its own.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { type CaseInput, createSimulation } from "../../src/index.ts";
import { peakMemory } from "./peak-memory.ts";

export interface TimedSteps {
  unknowns: number;
  /** Until the end of the first step: the mesh, the set-up and the initial state. */
  startSeconds: number;
  /** Means over the other steps, with the preconditioners that they made. */
  seconds: number;
  iterations: number;
  megabytes: number;
}

export const STEP = 0.005;
const FILE = fileURLToPath(import.meta.url);

/** The start of Schäfer and Turek's 3D-3Z, in a channel 0.41 wide and high. */
export function channelFlow(mesh: CaseInput["mesh"], [inlet, outlet]: readonly string[], steps: number): CaseInput {
  const inflow = "16 * 2.25 * sin(pi * t / 8) * y * z * (H - y) * (H - z) / H^4";
  return {
    mesh,
    viscosity: 1e-3,
    gradDiv: 0.01,
    constants: { H: 0.41 },
    boundaries: { [inlet]: { velocity: [inflow, 0, 0] }, [outlet]: "outflow", default: "wall" },
    time: { end: steps * STEP, step: STEP, order: 2, convection: "semi-implicit" },
    solver: "iterative",
  };
}

export function timeSteps(theCase: CaseInput, threads: number): TimedSteps {
  const words = ["--import", "tsx", FILE, JSON.stringify(theCase), `${threads}`];
  return JSON.parse(execFileSync(process.execPath, words, { encoding: "utf8" }));
}

async function measure(theCase: CaseInput, threads: number): Promise<TimedSteps> {
  const marks: { seconds: number; iterations: number }[] = [];
  const start = performance.now();
  const simulation = await createSimulation(theCase, { backend: "native", threads });
  for await (const _ of simulation) {
    marks.push({ seconds: (performance.now() - start) / 1000, iterations: simulation.summary().iterations });
  }
  const [first, last] = [marks[0], marks[marks.length - 1]];
  return {
    unknowns: simulation.summary().unknowns,
    startSeconds: first.seconds,
    seconds: (last.seconds - first.seconds) / (marks.length - 1),
    iterations: (last.iterations - first.iterations) / (marks.length - 1),
    megabytes: peakMemory() / 1e6,
  };
}

if (process.argv[1] === FILE) console.log(JSON.stringify(await measure(JSON.parse(process.argv[2]), +process.argv[3])));

// García-Archilla and Novo (2021), figure 8: on the cylinder, stability and not the tolerance sets explicit steps.
import type { Result } from "../../src/index.ts";
import { type Cell, printTable } from "../lib/table.ts";
import { casePath, claim, FULL, PAPER_SCALE, solve } from "../lib/validation.ts";

/** By tolerance, the steps and factorizations with explicit and with semi-implicit convection, on 30,648 unknowns. */
const PAPER = new Map([
  [1e-4, ["11,221 (67)", "4,384 (72)"]],
  [1e-6, ["21,187 (53)", "19,885 (84)"]],
  [1e-8, ["93,671 (92)", "92,086 (89)"]],
]);

const rows: Cell[][] = [];

/** The runs with explicit and with semi-implicit convection. */
async function pair(scale: number, tolerance: number): Promise<Result[]> {
  const runs: Result[] = [];
  for (const [i, convection] of ["explicit", "semi-implicit"].entries()) {
    const time = { end: 8, tolerance, order: 2, convection };
    const run = await solve(casePath("cylinder-2d3"), { "constants.scale": scale, time });
    const work = `${run.steps.toLocaleString("en")} (${run.factorizations})`;
    const published = scale === PAPER_SCALE ? PAPER.get(tolerance)?.[i] : "";
    const forces = [run.monitors.drag, run.monitors.lift].map(({ max }) => max.toFixed(4));
    rows.push([run.unknowns, tolerance.toExponential(), convection, work, published, ...forces]);
    runs.push(run);
  }
  return runs;
}

const [loose, tight, fine] = [await pair(1, 1e-4), await pair(1, 1e-6), await pair(PAPER_SCALE, 1e-4)];
for (const tolerance of FULL ? [1e-6, 1e-8] : []) await pair(PAPER_SCALE, tolerance);

printTable(
  ["unknowns", "tolerance", "convection", "steps (factorizations)", "paper", "largest drag", "largest lift"],
  rows,
);
claim(
  "at 1e-4 explicit convection takes over twice the steps (paper: 2.6 times)",
  [loose, fine].every(([explicit, semi]) => explicit.steps > 2 * semi.steps),
);
claim(
  "semi-implicit steps grow as tolerance^(−1/3), within 20%",
  Math.abs(tight[1].steps / loose[1].steps / 100 ** (1 / 3) - 1) < 0.2,
);
claim(
  "at most 5% of the steps factor a matrix",
  [...loose, ...tight, ...fine].every(({ factorizations, steps }) => factorizations <= 0.05 * steps),
);

// What each solver is expected to cost. The figures are fits to measured runs, and no clock is read, so that a case
// always gets the same solver.
import type { Case } from "../../case/case.ts";
import { vertexFill } from "../../kernel/krylov.ts";
import type { TaylorHood } from "../space/taylor-hood.ts";

export interface MeshSize {
  dimension: number;
  cellCount: number;
}

/** The size of a direct solver's factors. */
export interface Fill {
  entries: number;
  flops: number;
}

/** The mesh, the numbering, the levels and the work vectors. */
export const BYTES_FOR_AN_UNKNOWN = 400;
/** The iterative solver's own vectors, besides the two of each iteration. */
const KRYLOV_BYTES = 80;

/** Of the velocities on a separator in 3D, where many lie on walls. */
const FREE_FRACTION = 0.83;

const NANOSECONDS = { flop: 0.02, entry: 0.3, iterationOfAnUnknown: 65 };
/** Typical counts in a steady solve and in a step. */
const STEADY = { factorizations: 3, sweeps: 20, iterations: 300 };
const STEP = { factorizations: 0.03, sweeps: 2.5, iterations: 8 };

/** From the number of cells alone, so that a run can be refused before anything is allocated. */
export function roughUnknowns({ dimension, cellCount }: MeshSize, degree: number): number {
  return (cellCount * (dimension * degree ** dimension + (degree - 1) ** dimension)) / (dimension === 2 ? 2 : 6);
}

/** A lower bound, for each unknown, of what a solver adds to the run. */
export function leastSolverBytes(solver: "direct" | "iterative", dimension: number, degree: number): number {
  const bytes = solver === "direct" ? [500, 1500] : [250, 500];
  return bytes[dimension - 2] * (solver === "direct" ? degree - 1 : degree / 2);
}

export function krylovBytes(unknowns: number, cycleLength: number): number {
  return unknowns * (KRYLOV_BYTES + 8 * (cycleLength + 1));
}

/** Without a matrix: a separator of the vertices carries a known number of unknowns for each vertex. */
export function predictFill({ dimension, degree, cells }: TaylorHood): { coupled: Fill; pressure: Fill } {
  const { entries, flops } = vertexFill(cells);
  const widened = (width: number): Fill => ({ entries: entries * width ** 2, flops: flops * width ** 3 });
  const pressures = (degree - 1) ** (dimension - 1);
  const velocities = dimension * degree ** (dimension - 1) * (dimension === 3 ? FREE_FRACTION : 1);
  return { coupled: widened(velocities + pressures), pressure: widened(pressures) };
}

/** The projection scheme's two factorizations on the pressure, in double precision, with their matrices. */
export function projectionBytes({ pressure }: TaylorHood, { entries }: Fill): number {
  return 2 * (11 * entries + 900 * pressure.count);
}

/** How many times longer the direct solver is expected to take than the iterative one. */
export function iterativeGain(space: TaylorHood, { time, gradDiv, viscosity }: Case, fill: Fill): number {
  const { factorizations, sweeps, iterations } = time.kind === "steady" ? STEADY : STEP;
  const direct = factorizations * fill.flops * NANOSECONDS.flop + sweeps * fill.entries * NANOSECONDS.entry;
  // Incomplete factors do not see the divergence-free fields that a strong grad-div term leaves soft.
  const hardness = Math.sqrt(1 + (gradDiv === "auto" ? 0 : gradDiv) / viscosity / 30) * (space.degree / 2);
  return direct / (iterations * hardness * space.size * NANOSECONDS.iterationOfAnUnknown);
}

// What a finished pass tells about each goal: its value, its error, and which cells that comes from.
import type { Case, Monitor } from "../../case/case.ts";
import { sum } from "../../numerics/dense.ts";
import { scalesWithDensity } from "../physical-units.ts";

/** All errors are absolute. It is plain data, for a checkpoint. */
export type Finding = {
  value: number;
  /** The best estimate of the error from the mesh and the steps. Infinite until there is one. */
  error: number;
  /** A cautious one, on which the search stops. */
  bound: number;
  /** The error from the boundary's shape, which refinement cannot remove. */
  geometry: number;
  /** The sum of the cells' indicators. */
  total: number;
  /** A size against which the value may count as 0. */
  scale: number;
  /** Of a steady pass: the sum of the indicators of cells in which the data jump. */
  jumps?: number;
  /** Of an unsteady pass: how far the value is from that of the pass before, and the monitor at even times. */
  change?: number;
  trace?: number[];
};

export interface Findings {
  goals: Finding[];
  /** For each goal, each cell's fraction of its error. */
  fractions: Float64Array[];
  /** For each goal that is an extreme, more than 0 in the cells in which it may lie. */
  rivals?: (Float64Array | undefined)[];
  /** The same for the error in the energy norm. */
  energy: Float64Array;
}

/** From a monitor's kinematic value to the one that a run reports. */
export function unitOf({ scale, quantity }: Monitor, { density = 1 }: Case): number {
  return scale * (scalesWithDensity(quantity) ? density : 1);
}

export function normalized(parts: Float64Array): Float64Array {
  const total = sum(parts);
  return parts.map((part) => (total > 0 ? part / total : 1 / parts.length));
}

/** Adds what the value inherits from the relative error of the mesh's volumes. */
export function withShapeError(
  finding: Finding,
  { reducible, lasting }: { reducible: number; lasting: number },
): Finding {
  const { value, error, bound, geometry } = finding;
  const size = Math.abs(value);
  return {
    ...finding,
    error: Math.hypot(error, 1.5 * reducible * size),
    bound: Math.hypot(bound, 2 * reducible * size),
    geometry: Math.max(geometry, lasting * size),
  };
}

import type { Doubles } from "../../kernel/kernel.ts";
import { dot } from "../../numerics/dense.ts";
import { interpolant, vectorsOf } from "../../time/history.ts";
import type { Level } from "../../time/scheme.ts";
import type { Model } from "../model.ts";
import { type Inspection, NEGLIGIBLE } from "./inspector.ts";

/**
 * The norms of the last step's ∂u/∂t and of its truncation error, which is ‖u − P‖ / (t − t₀) for the polynomial P
 * through the `order` + 1 levels before it, back to t₀. Nothing while there are too few levels.
 */
export function stepError(
  model: Model,
  [newest, ...older]: readonly Level<Doubles>[],
  order: number,
): { rate: number; rateError: number } | undefined {
  if (older.length <= order) return undefined;
  const { levels, weights } = interpolant(older.slice(0, order + 1), newest.time);
  const gap = model.norm([-1, ...weights], [newest.vector, ...vectorsOf(levels)]);
  const change = model.norm([1, -1], [newest.vector, older[0].vector]);
  return { rate: change / (newest.time - older[0].time), rateError: gap / (newest.time - older[order].time) };
}

/** ‖ū‖² for the mean velocity ū in the plane or in space. */
function squaredMean({ space }: Model, solution: Doubles): number {
  const { dimension } = space;
  const [u, mass] = [solution.view, space.velocityMass.view];
  const sums = new Array<number>(dimension).fill(0);
  for (let node = 0; node < space.velocity.count; node++) {
    for (let c = 0; c < dimension; c++) sums[c] += mass[node * dimension] * u[node * dimension + c];
  }
  const momentum = space.kernel.ranks.sums(sums);
  return dot(momentum, momentum) / space.volume;
}

/**
 * The steps' errors add up for the time `memory`, until viscosity has damped them or the stream has carried them out.
 * They are measured against the `variation` ‖u − ū‖, since a uniform stream has none of them.
 */
export function accumulation(
  model: Model,
  solution: Doubles,
  { totals, throughFlux }: Inspection,
  time: number,
): { memory: number; variation: number } {
  const whole = model.norm([1], [solution]) ** 2;
  const squared = Math.max(0, whole - squaredMean(model, solution)) + NEGLIGIBLE ** 2 * whole;
  const decayRate = squared > 0 ? (model.theCase.viscosity * totals.gradient) / squared : 0;
  return { memory: 1 / (1 / time + decayRate + throughFlux / model.space.volume), variation: Math.sqrt(squared) };
}

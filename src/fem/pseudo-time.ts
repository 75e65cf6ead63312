import type { Doubles } from "../kernel/kernel.ts";
import type { Model } from "./model.ts";
import type { Newton } from "./solve/newton.ts";
import type { Parameters } from "./solve/problem.ts";

/** Steps in pseudo-time are solved roughly. They end at a change of this fraction, near enough for Newton's method. */
const PSEUDO_TIME = { tolerances: { accuracy: 1, reduction: 0.2, mostUpdates: 2 }, nearEnough: 0.05, mostSteps: 30 };

/**
 * Long semi-implicit steps, each about half the time in which the flow crosses the domain. They converge from much
 * farther than Newton's method, and their equations are those that the preconditioner is made from, so each takes few
 * iterations. False if the flow did not settle.
 */
export function* approachBySteps(model: Model, solver: Newton, solution: Doubles): Generator<void, boolean> {
  const { space } = model;
  const { kernel } = space;
  const massCoefficient = (2 * space.norm([1], [solution])) / Math.sqrt(space.volume) / space.length;
  const parameters: Parameters = { time: 0, massCoefficient, convection: "semi-implicit" };
  const [wind, history] = [kernel.doubles(solution.length), kernel.doubles(solution.length)];
  let isNear = massCoefficient === 0;
  for (let step = 0; step < PSEUDO_TIME.mostSteps && !isNear; step++) {
    kernel.combine(wind, [1], [solution]);
    kernel.combine(history, [-massCoefficient], [solution]);
    const problem = model.problem(parameters, { wind, history, load: model.loads.total });
    if ((yield* solver.solve(problem, solution, PSEUDO_TIME.tolerances)) !== "converged") break;
    isNear = space.norm([1, -1], [solution, wind]) <= PSEUDO_TIME.nearEnough * space.norm([1], [solution]);
  }
  kernel.release(wind, history);
  return isNear;
}

import { SolverError } from "../errors.ts";
import type { Doubles } from "../kernel/kernel.ts";
import type { Model } from "./model.ts";
import { approachBySteps } from "./pseudo-time.ts";
import type { Newton } from "./solve/newton.ts";
import { FAILURES, type Failure, type Parameters, type Solving, type Tolerances } from "./solve/problem.ts";

const FINAL: Tolerances = { accuracy: 1e-11, reduction: 1, mostUpdates: 8 };
const ON_THE_WAY: Tolerances = { accuracy: 1e-3, reduction: 0.1, mostUpdates: 5 };
/** Past this, a smaller stage costs less than damped steps do. A viscosity law overshoots at any stage. */
const MOST_OVERSHOOT = 40;
/** Continuation gives up when it would have to raise the Reynolds number by less than this fraction. */
const LEAST_GAIN = 2e-3;
const MOST_STAGES = 200;

/** The steady state with the data at t = 0, from Stokes's solution. Pauses after each factorization. */
export function* solveSteady(
  model: Model,
  solver: Newton,
  solution: Doubles,
  kind: "steady" | "stokes",
): Generator<void> {
  const { kernel } = model.space;
  const convectionOf = (strength: number): Partial<Parameters> =>
    strength > 0 && kind === "steady" ? { convection: "implicit", convectionStrength: strength } : {};
  const solveAt = (strength: number, tolerances: Tolerances): Solving =>
    solver.solve(
      model.problem(
        { time: 0, massCoefficient: 0, coupling: strength, ...convectionOf(strength) },
        { load: model.loads.total },
      ),
      solution,
      // A viscosity law converges only linearly while it is far from the solution.
      { ...tolerances, mostUpdates: tolerances.mostUpdates * (model.transport?.viscosityAt ? 6 : 1) },
    );
  model.impose(solution, 0);
  model.loads.evaluate(0);
  const isGuess = kind === "steady" && ["velocity", "state"].includes(model.theCase.initial.kind);
  if (isGuess && (yield* solveAt(1, FINAL)) === "converged") return;
  if (isGuess) {
    kernel.combine(solution, [], []);
    model.transport?.scalars?.initialize(solution);
    model.impose(solution, 0);
  }

  const stokes = yield* solveAt(0, kind === "stokes" ? FINAL : ON_THE_WAY);
  if (stokes !== "converged")
    throw new SolverError(`The Stokes problem has no solution: ${FAILURES[stokes]}. Check the boundary conditions.`);
  if (kind === "stokes" && !model.transport) return;

  const reached = { strength: 0, solution: kernel.doubles(solution.length) };
  kernel.combine(reached.solution, [1], [solution]);
  const mayStep = solver.iterates && kind === "steady" && !model.transport?.scalars?.coupled.length;
  if (mayStep && (yield* approachBySteps(model, solver, solution)) && (yield* solveAt(1, FINAL)) === "converged")
    return kernel.release(reached.solution);
  kernel.combine(solution, [1], [reached.solution]);

  // Continuation in the strength of convection, which is the fraction of the Reynolds number.
  let stages = 0;
  let cause: Failure | undefined;
  for (let gain = 1; reached.strength < 1; stages++) {
    if (gain < LEAST_GAIN * Math.max(reached.strength, 0.01) || stages === MOST_STAGES) {
      throw stalled(reached.strength, cause);
    }
    const strength = Math.min(1, reached.strength + gain);
    const mostOvershoot = model.transport?.viscosityAt ? undefined : MOST_OVERSHOOT;
    const outcome = yield* solveAt(strength, { ...(strength === 1 ? FINAL : ON_THE_WAY), mostOvershoot });
    if (outcome !== "converged") {
      cause = outcome;
      kernel.combine(solution, [1], [reached.solution]);
      gain = (strength - reached.strength) / 3;
    } else {
      kernel.combine(reached.solution, [1], [solution]);
      reached.strength = strength;
      gain *= 1.6;
    }
  }
  kernel.release(reached.solution);
  if (stages > 1)
    model.context.note(
      `The steady state was reached by continuation, raising the Reynolds number in ${stages} stages.`,
    );
}

function stalled(strength: number, cause?: Failure): SolverError {
  return new SolverError(
    `No steady state was found beyond ${Math.min(99, Number((100 * strength).toPrecision(2)))}% of the Reynolds number. ` +
      (cause === "stalled" ? "The iterative solver stalled, and the direct one does not fit in memory. " : "") +
      "The flow may be unsteady: give time.end in place of `steady`, or refine the mesh.",
  );
}

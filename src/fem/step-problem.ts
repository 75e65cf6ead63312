import type { Convection } from "../case/case.ts";
import type { Doubles } from "../kernel/kernel.ts";
import type { ImplicitProblem, ImplicitStep } from "../time/bdf.ts";
import type { Model } from "./model.ts";
import type { Newton } from "./solve/newton.ts";
import { FAILURES, finish } from "./solve/problem.ts";
import type { PassiveScalars } from "./transport/passive-scalars.ts";

/** A flow this many times faster than its data can make it has blown up. */
const BLOW_UP = 1e3;

/** The momentum equation of one time step, with the continuity equation if the solver has it. */
export class StepProblem implements ImplicitProblem<Doubles> {
  /** The time derivative of the last attempt: massCoefficient · u + historyTerm. */
  derivative: { massCoefficient: number; historyTerm?: Doubles } = { massCoefficient: 0 };

  constructor(
    protected readonly model: Model,
    readonly solver: Newton,
    private readonly convection: Convection,
    private readonly passive?: PassiveScalars,
  ) {}

  solve(step: ImplicitStep<Doubles>): string | undefined {
    const { model } = this;
    const { time, massCoefficient, historyTerm, solution, accuracy, reduction, canRetry } = step;
    model.impose(solution, time);
    model.loads.evaluate(time, step.force);
    this.derivative = { massCoefficient, historyTerm };
    const vectors = { wind: step.extrapolated, history: historyTerm, load: model.loads.total };
    const problem = model.problem({ time, massCoefficient: massCoefficient, convection: this.convection }, vectors);
    const tolerances = { accuracy, reduction, mostUpdates: canRetry ? 2 : 15, isStep: true, canRetry };
    let outcome = finish(this.solver.solve(problem, solution, tolerances));
    if (outcome === "converged" && this.passive) {
      outcome = finish(
        this.passive.solveStep({ time, massCoefficient: massCoefficient }, historyTerm, solution, tolerances),
      );
    }
    if (outcome !== "converged") return FAILURES[outcome];
    const possible = model.speed + model.constraints.largestSpeed + model.drivenSpeed;
    const speed = model.space.norm([1], [solution]) / Math.sqrt(model.space.volume);
    return speed <= BLOW_UP * possible ? undefined : FAILURES.blewUp;
  }
}

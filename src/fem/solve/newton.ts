import type { Doubles } from "../../kernel/kernel.ts";
import type { Snapshot } from "../../time/snapshot.ts";
import { Anderson } from "./anderson.ts";
import { type Limits, STAGNATION } from "./error-norm.ts";
import type { ExtrapolatedGuess } from "./extrapolated-guess.ts";
import { JacobianReuse } from "./jacobian-reuse.ts";
import type { LinearSolver, SolverSetting } from "./linear-solver.ts";
import type { Outcome, Problem, Solving, Tolerances } from "./problem.ts";
import { timed } from "./timed.ts";

const MOST_ITERATIONS = 60;
/** How roughly the linear equations are solved far from the solution. */
const LOOSEST_FORCING = 0.03;
/** A check cannot tell a smaller share of the error from what the linear solver has left. */
const UNSEEN = 0.05;

/** One solve, as it stands. */
interface Solve {
  problem: Problem;
  x: Doubles;
  tolerances: Tolerances;
  /** The norm of what an extrapolation added to the first guess. */
  extrapolation: number;
  updates: number;
  /** How far the velocity is from that of the Jacobian in use. */
  drift: number;
  limits?: Limits;
}

/** Newton's method, with one Jacobian for as many iterations and solves as that pays. */
export class Newton {
  private readonly linear: LinearSolver;
  private readonly reuse: JacobianReuse;
  private readonly anderson: Anderson;
  private readonly residual: Doubles;

  constructor(
    private readonly setting: SolverSetting,
    linear: LinearSolver,
    private readonly guess?: ExtrapolatedGuess,
  ) {
    this.linear = setting.border?.(linear, setting) ?? linear;
    this.reuse = new JacobianReuse(setting);
    this.anderson = new Anderson(setting.space.kernel, setting.norm.metric);
    this.residual = setting.space.kernel.doubles(setting.space.size);
  }

  get iterates(): boolean {
    return !this.linear.solvesWithOldJacobian;
  }

  /** Improves x, which must have its boundary values. It never reports success short of the tolerances. */
  *solve(problem: Problem, x: Doubles, tolerances: Tolerances): Solving {
    const { reuse, linear } = this;
    // Controlled steps are solved so roughly that an extrapolation would mostly amplify what they leave.
    const guess = tolerances.canRetry ? undefined : this.guess;
    const extrapolation = guess?.improve(x, problem.parameters.massCoefficient) ?? 0;
    const solve: Solve = { problem, x, tolerances, extrapolation, updates: 0, drift: reuse.drift(problem, x) };
    let outcome = reuse.isDue(problem, x, solve.drift, linear, tolerances.canRetry)
      ? "stale"
      : yield* this.iterate(solve);
    for (;;) {
      if (outcome === "stalled" && !tolerances.canRetry && linear.escalate?.()) solve.updates = 0;
      else if (outcome !== "stale") break;
      if (solve.updates === tolerances.mostUpdates) return "diverged";
      const isSetUp = this.updateJacobian(solve);
      yield;
      outcome = isSetUp ? yield* this.iterate(solve) : "stalled";
    }
    if (outcome !== "converged") return outcome;
    problem.complete?.(x);
    guess?.record(x);
    return outcome;
  }

  /** All that the next solves depend on. */
  save(): Snapshot {
    return { jacobian: this.reuse.save(), linear: this.linear.save(), guess: this.guess?.save() };
  }

  /** Starts afresh from a snapshot that has no Jacobian, as those of the first release do not. */
  restore({ jacobian, linear, guess }: Snapshot): void {
    if (jacobian) this.linear.restore(linear as Snapshot, this.reuse.restore(jacobian as Snapshot));
    if (guess) this.guess?.restore(guess as Snapshot);
  }

  release(): void {
    for (const part of [this.reuse, this.anderson, this.linear, this.guess]) part?.release();
    this.setting.space.kernel.release(this.residual, this.setting.norm.metric, this.setting.system);
  }

  private updateJacobian(solve: Solve): boolean {
    solve.updates++;
    solve.drift = 0;
    this.setting.work.factorizations++;
    const isSetUp = this.linear.setup(this.reuse.renew(solve.problem, solve.x, solve.tolerances.canRetry));
    if (!isSetUp) this.reuse.current = undefined;
    return isSetUp;
  }

  /** Iterates with the present Jacobian, until x has converged or a new one would pay. */
  private *iterate(solve: Solve): Generator<void, Outcome | "stale"> {
    const { setting, linear, anderson, residual } = this;
    const { problem, x } = solve;
    let [previous, foreseen, cost] = [Number.NaN, 0, 0];
    const { canRetry } = solve.tolerances;
    linear.rescale?.(problem.parameters.massCoefficient);
    anderson.restart(linear.solvesWithOldJacobian);
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      timed(setting.work, "residuals", () => problem.residual(x, residual));
      const [correction, jacobian] = [anderson.nextCorrection(), problem.linearize(x)];
      const estimate = linear.begin(correction, residual, jacobian);
      if (typeof estimate === "string") return estimate;
      const { norm, errorBound = Number.POSITIVE_INFINITY } = estimate;
      if (iteration === 0 && !Number.isFinite(norm)) return "blewUp";
      solve.limits ??= this.limitsOf(solve, norm);
      const { allowed, noise } = solve.limits;
      if (norm === 0) return this.converged(solve, cost);

      const rate = iteration === 0 ? this.expectRate(solve, norm) : norm / previous;
      if (iteration === 1) this.observeRate(solve, norm, previous, foreseen);
      if (iteration > 0 && errorBound <= allowed) return this.converged(solve, cost);
      const isRoundOff = norm <= noise || (iteration > 0 && rate > 0.5 && norm <= STAGNATION * noise);
      if (isRoundOff && !linear.solvesWithOldJacobian) return this.converged(solve, cost);
      const setback = iteration > 0 && !isRoundOff && this.judgeProgress(solve, iteration, rate, allowed / norm);
      if (setback) return setback;

      const target = this.linearTarget(solve, norm, allowed);
      const step = yield* linear.complete(correction, residual, jacobian, target, canRetry && iteration === 0);
      if (step === "stalled") return solve.updates > 0 ? "stalled" : "stale";
      const change = anderson.advance(x, step.norm);
      previous = linear.solvesWithOldJacobian ? change : norm;
      [foreseen, cost] = [step.nextEstimate ?? 0, cost + step.cost];
      if (isRoundOff || rate * change <= (1 - rate) * (allowed - step.error)) return this.converged(solve, cost);
      if (!linear.solvesWithOldJacobian) yield;
    }
    return "stale";
  }

  private converged({ problem, drift }: Solve, cost: number): Outcome {
    this.reuse.recordSolve(cost);
    if (this.iterates) this.reuse.recordWaste(problem.parameters.massCoefficient, drift, cost);
    return "converged";
  }

  private limitsOf({ x, tolerances, extrapolation }: Solve, error: number): Limits {
    const { stepLimits } = this.linear;
    const reduction = Math.min(tolerances.reduction, tolerances.canRetry ? stepLimits.reduction : 1);
    const isFixedStep = tolerances.isStep && !tolerances.canRetry;
    const accuracy = Math.max(tolerances.accuracy, isFixedStep ? stepLimits.fixedAccuracy : 0);
    return this.setting.norm.limits(x, Math.max(error, extrapolation), accuracy, reduction);
  }

  /**
   * The share of the error that a first iteration will leave, beyond what the linear solver knows of. Earlier steps
   * foretell it. An iterative solver outside a step always has its result checked.
   */
  private expectRate(solve: Solve, norm: number): number {
    const { problem, tolerances } = solve;
    if (problem.isNonlinear) solve.drift += norm;
    const { massCoefficient } = problem.parameters;
    if (this.linear.solvesWithOldJacobian) return this.reuse.expectRate(massCoefficient, solve.drift);
    return tolerances.isStep ? this.reuse.expectRate(0, norm) : 1;
  }

  /** From the norms of the first two corrections. `foreseen` is the part of the second that the linear solver left. */
  private observeRate({ problem, updates, drift }: Solve, second: number, first: number, foreseen: number): void {
    if (this.linear.solvesWithOldJacobian) {
      // A new Jacobian is exact for a passive scalar, which says nothing of how it will serve in the next step's flow.
      const isTypical = updates === 0 || !problem.isNonlinear;
      this.reuse.observeRate(isTypical ? second / first : 1, problem.parameters.massCoefficient, drift);
    } else {
      this.reuse.observeRate(Math.max(second - foreseen, UNSEEN * second) / first, 0, first);
    }
  }

  /** Says why not to go on with this Jacobian, if so. `needed` is the factor by which the error has yet to shrink. */
  private judgeProgress(
    solve: Solve,
    iteration: number,
    rate: number,
    needed: number,
  ): "stale" | "stalled" | "diverged" | undefined {
    const { solvesWithOldJacobian, setupCost } = this.linear;
    const { problem, x, updates } = solve;
    const mayUpdate = updates < solve.tolerances.mostUpdates;
    const isNewtonStep = problem.isNonlinear && (!solvesWithOldJacobian || (updates > 0 && iteration === 1));
    if (isNewtonStep && updates === 1 && rate > (solve.tolerances.mostOvershoot ?? Number.POSITIVE_INFINITY))
      return "diverged";
    if (!(rate < 1) && (mayUpdate || !(rate < 2) || !solvesWithOldJacobian)) {
      // An overshoot of Newton's own step is damped. One of an old Jacobian is undone.
      this.anderson.retreat(x, isNewtonStep ? Math.max(0.05, 0.5 / rate || 0) : 0);
      return solvesWithOldJacobian || problem.isNonlinear || updates === 0 ? "stale" : "stalled";
    }
    if (!mayUpdate) return undefined;
    if (!solvesWithOldJacobian) return this.reuse.isTooFar(this.reuse.drift(problem, x)) ? "stale" : undefined;
    const isRateKnown = iteration > 2 || (problem.isNonlinear && updates > 0);
    return isRateKnown && Math.log(needed) / Math.log(rate) > setupCost ? "stale" : undefined;
  }

  /** Newton's own error is about the square of its step, so there is no gain in solving far beyond that. */
  private linearTarget({ problem, x }: Solve, norm: number, allowed: number): number {
    if (!problem.isNonlinear || this.linear.solvesWithOldJacobian) return 0.8 * allowed;
    return Math.max(0.8 * allowed, Math.min(LOOSEST_FORCING, norm / this.setting.norm.of(x)) * norm);
  }
}

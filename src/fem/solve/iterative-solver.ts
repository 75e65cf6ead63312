import type { Operator } from "../../kernel/fem.ts";
import type { Doubles } from "../../kernel/kernel.ts";
import { KernelGmres } from "../../kernel/krylov.ts";
import type { Snapshot } from "../../time/snapshot.ts";
import {
  BLEW_UP,
  DIVERGED,
  type Equation,
  type EquationSolver,
  type Goal,
  jacobian,
  residual,
  type SolverSetting,
  type Solving,
  STALLED,
  timed,
} from "./equation.ts";
import { ErrorNorm, STAGNATION } from "./error-norm.ts";
import { Forecast } from "./forecast.ts";
import { type Cycle, runCycle } from "./krylov-cycle.ts";
import type { Preconditioner } from "./preconditioner.ts";
import { Renewal } from "./renewal.ts";

/** As measured, in iterations. */
const RENEWAL_COST = 25;
/** A wind that has moved by this share since the preconditioner was made gets a new one. */
const STALE_DRIFT = 0.2;
/**
 * A controlled step improves its guess this much, whatever its tolerance allows. What it leaves of the divergence
 * comes back in the next pressure, times the shift, and would make the forces rough in time.
 */
const CONTROLLED_REDUCTION = 1e-4;
/** How roughly a Newton step far from the solution is solved. */
const LOOSEST_FORCING = 0.03;
/** A whole cycle that leaves more of the residual than this has stalled. */
const STALL = 0.6;
const ITERATIONS_FOR_PATIENCE = 200;

/** Where a solve stands. */
interface Progress {
  /** The norm of what the forecast added to the first guess. */
  foretold: number;
  iterations: number;
  /** Newton steps that did not halve the error. */
  setbacks: number;
  /** Whether the preconditioner was made in this solve. */
  isFresh: boolean;
  limits?: { allowed: number; noise: number };
  /** The last cycle, with the estimate and the residual that it started from. */
  last?: Cycle & { before: number; residualBefore: number };
}

/** An inexact Newton iteration around matrix-free flexible GMRES. Only a true residual can end it with success. */
export class IterativeSolver implements EquationSolver {
  private readonly norm: ErrorNorm;
  private readonly gmres: KernelGmres;
  private readonly renewal = new Renewal(RENEWAL_COST);
  private readonly forecast: Forecast;
  private readonly defect: Doubles;
  private readonly correction: Doubles;

  /** `cycleLength` is the number of iterations between restarts. */
  constructor(
    private readonly setting: SolverSetting,
    private readonly preconditioner: Preconditioner,
    private readonly cycleLength: number,
  ) {
    const { kernel, size } = setting.space;
    this.norm = new ErrorNorm(setting);
    this.gmres = new KernelGmres(preconditioner.inKernel, this.norm.metric);
    this.forecast = new Forecast(setting.space);
    this.defect = kernel.doubles(size);
    this.correction = kernel.doubles(size);
  }

  *solve(equation: Equation, solution: Doubles, goal: Goal): Solving {
    const operator = jacobian(equation, solution);
    const { prepared } = this.preconditioner;
    const foretold = this.forecast.improve(solution, equation.form.shift ?? 0);
    const progress: Progress = { foretold, iterations: 0, setbacks: 0, isFresh: false };
    let due = !prepared || this.renewal.isDue(prepared.form, operator) || this.hasDrifted(operator);
    for (;;) {
      if (due) {
        if (!this.renew(operator)) return STALLED;
        Object.assign(progress, { isFresh: true, last: undefined });
        yield;
      }
      const outcome = this.advance(equation, solution, goal, progress);
      if (outcome === undefined) {
        this.renewal.solved(progress.iterations);
        this.forecast.record(solution);
      }
      if (outcome !== GO_ON && outcome !== RENEW) return outcome;
      due = outcome === RENEW;
      yield;
    }
  }

  save(): Snapshot {
    return { preconditioner: this.preconditioner.save(), renewal: this.renewal.save(), forecast: this.forecast.save() };
  }

  restore(snapshot: Snapshot): void {
    this.renewal.restore(snapshot.renewal as Snapshot);
    this.forecast.restore(snapshot.forecast as Snapshot);
    if (snapshot.preconditioner) this.preconditioner.restore(snapshot.preconditioner as Snapshot);
    this.adaptNorm();
  }

  release(): void {
    this.setting.space.kernel.release(this.gmres, this.defect, this.correction, this.norm.metric);
    this.preconditioner.release();
    this.forecast.release();
  }

  /** Judges the last cycle by the true residual, and runs the next unless that ends the solve. */
  private advance(equation: Equation, solution: Doubles, goal: Goal, progress: Progress): Outcome {
    const { setting, gmres } = this;
    const { last } = progress;
    residual(setting, this.defect, equation, solution);
    const estimate = timed(setting.work, "solves", () => gmres.start(this.defect));
    if (estimate === 0) return undefined;
    if (!Number.isFinite(estimate)) return last ? DIVERGED : BLEW_UP;
    const reduction = Math.min(goal.reduction, goal.canRetry ? CONTROLLED_REDUCTION : 1);
    progress.limits ??= this.norm.limits(solution, Math.max(estimate, progress.foretold), { ...goal, reduction });
    const { allowed, noise } = progress.limits;
    if (estimate <= noise || (last && last.doubt * estimate <= allowed)) return undefined;

    if (last?.arrived && estimate > last.before / 2 && gmres.residualNorm > last.residualBefore / 2) {
      if (estimate <= STAGNATION * noise) return undefined;
      if (++progress.setbacks > goal.patience / 2) return equation.form.uu ? DIVERGED : STALLED;
      if (equation.form.uu && estimate > last.before) return this.damp(solution, last.before / estimate, progress);
    }
    if (last && !last.arrived && !(last.reduction < STALL)) return progress.isFresh ? STALLED : RENEW;
    if (progress.iterations > ITERATIONS_FOR_PATIENCE * goal.patience) return last?.arrived ? DIVERGED : STALLED;
    const operator = jacobian(equation, solution);
    if (last && this.hasDrifted(operator)) return RENEW;

    // Newton's own error is about the square of its step, so there is no gain in solving far beyond that.
    const forcing = equation.form.uu ? Math.min(LOOSEST_FORCING, estimate / this.norm.of(solution)) : 0;
    return this.correct(operator, solution, estimate, Math.max(0.8 * allowed, forcing * estimate), progress);
  }

  private correct(operator: Operator, solution: Doubles, before: number, target: number, progress: Progress): Outcome {
    const { space, work } = this.setting;
    const { gmres, correction } = this;
    const residualBefore = gmres.residualNorm;
    const cycle = timed(work, "solves", () => runCycle(gmres, operator, Math.min(target, before), this.cycleLength));
    work.solves++;
    work.iterations += cycle.iterations;
    progress.iterations += cycle.iterations;
    if (!Number.isFinite(cycle.estimate)) return progress.isFresh ? STALLED : RENEW;
    gmres.solution(correction);
    space.kernel.combine(solution, [1, 1], [solution, correction]);
    // The correction shows in hindsight how far the first estimate fell short.
    const doubt = Math.max(cycle.doubt, this.norm.of(correction) / before);
    progress.last = { ...cycle, doubt, before, residualBefore };
    return GO_ON;
  }

  /** Takes back most of a Newton step that overshot. */
  private damp(solution: Doubles, gain: number, progress: Progress): Outcome {
    this.setting.space.kernel.combine(solution, [1, Math.max(0.05, gain / 2) - 1], [solution, this.correction]);
    progress.last = undefined;
    return GO_ON;
  }

  private hasDrifted({ form, wind }: Operator): boolean {
    if (!wind) return false;
    const { space } = this.setting;
    // In a short step inertia outweighs the convection, whatever the wind.
    const inertia = (form.shift ?? 0) * space.length * Math.sqrt(space.volume);
    const isOtherForm = form.wu !== this.preconditioner.prepared?.form.wu;
    return isOtherForm || this.preconditioner.drift(wind) > STALE_DRIFT * (space.norm([1], [wind]) + inertia / 10);
  }

  private renew(operator: Operator): boolean {
    this.renewal.renewed();
    const isStable = this.preconditioner.renew(operator);
    this.adaptNorm();
    return isStable;
  }

  private adaptNorm(): void {
    const { prepared } = this.preconditioner;
    if (prepared) this.norm.adaptTo(prepared.form, prepared.speed);
  }
}

const GO_ON = Symbol("another cycle is needed");
const RENEW = Symbol("the preconditioner is too stale");
type Outcome = typeof GO_ON | typeof RENEW | string | undefined;

import type { Constraints } from "../fem/boundary/constraints.ts";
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
} from "../fem/solve/equation.ts";
import { ErrorNorm, STAGNATION } from "../fem/solve/error-norm.ts";
import type { Form, Operator } from "../kernel/fem.ts";
import type { Doubles } from "../kernel/kernel.ts";
import type { PetscKrylov } from "../kernel/petsc.ts";

const MOST_SWEEPS = 40;
/** What one Krylov solve is asked to leave of its residual. */
const TOLERANCE = { first: 1e-2, loosest: 0.1, tightest: 1e-6 };
const SAFETY = 2;
/** The preconditioner is renewed past this ratio of the shifts, or when the wind has changed by this share. */
const [SHIFT_RATIO, WIND_DRIFT] = [1.5, 0.3];

/** Picard's operator, which leaves the components of the velocity uncoupled and is kinder to multigrid. */
function simplified({ shift = 0, viscosity = 0, gradDiv, wu }: Form): Form {
  return { shift, viscosity, gradDiv, wu, divergenceShare: 0.5 };
}

/**
 * Inexact Newton with PETSc's FGMRES. A residual says little of the error, so there are at least two corrections,
 * and the later tells how much error the earlier one's residual stood for.
 */
export class FieldSplitSolver implements EquationSolver {
  private readonly norm: ErrorNorm;
  private readonly correction: Doubles;
  /** With `prepared`, the operator of the preconditioner. */
  private readonly wind: Doubles;
  private prepared?: Form;

  constructor(
    private readonly setting: SolverSetting,
    private readonly krylov: PetscKrylov,
    private readonly constraints: Constraints,
  ) {
    const { kernel, size } = setting.space;
    this.norm = new ErrorNorm(setting);
    this.correction = kernel.doubles(size);
    this.wind = kernel.doubles(size);
  }

  *solve(equation: Equation, solution: Doubles, goal: Goal): Solving {
    const { setting, norm, correction } = this;
    const operator = jacobian(equation, solution);
    norm.adaptTo(equation.form, setting.speed());
    let limits: { allowed: number; noise: number } | undefined;
    let previous = { change: Number.NaN, reduction: Number.NaN };
    let tolerance = TOLERANCE.first;
    for (let sweep = 0, stalls = 0; sweep < MOST_SWEEPS; sweep++) {
      if (this.isStale(operator)) this.renew(operator);
      yield;
      const reduction = this.findCorrection(equation, solution, operator, tolerance);
      const change = norm.of(correction);
      if (!Number.isFinite(change + reduction)) return Number.isFinite(norm.of(solution)) ? STALLED : BLEW_UP;
      limits ??= norm.limits(solution, change, goal);
      const { allowed, noise } = limits;
      const rate = change / previous.change;
      const isStuck = reduction > 0.5;
      if (isStuck && !(previous.change <= STAGNATION * noise)) break;
      if (isStuck || change <= noise || (rate > 0.5 && change <= STAGNATION * noise)) return undefined;
      if (rate > 0.9 && ++stalls > goal.patience / 2) return equation.form.uu ? DIVERGED : STALLED;
      setting.space.kernel.combine(solution, [1, 1], [solution, correction]);

      const amplification = Math.max(1, rate / previous.reduction || 1);
      // A tight solve cannot remove the error of Newton's own step, which shrinks at least as it last did.
      const left = change * Math.max(SAFETY * amplification * reduction, equation.form.uu ? rate ** 2 || 0 : 0);
      if (sweep > 0 && left <= allowed) return undefined;
      const needed = allowed / (SAFETY * amplification * left);
      const useful = equation.form.uu ? Math.min(TOLERANCE.first, left / norm.of(solution)) : 0;
      tolerance = Math.min(TOLERANCE.loosest, Math.max(TOLERANCE.tightest, needed, useful));
      previous = { change, reduction };
    }
    return STALLED;
  }

  /** A resumed run makes a new preconditioner. */
  save(): undefined {
    return undefined;
  }

  restore(): void {}

  release(): void {
    this.krylov.release();
    this.setting.space.kernel.release(this.correction, this.wind, this.norm.metric);
  }

  /** Returns what it leaves of the residual. */
  private findCorrection(equation: Equation, solution: Doubles, operator: Operator, tolerance: number): number {
    const { setting, krylov, correction } = this;
    residual(setting, correction, equation, solution);
    const reduction = timed(setting.work, "solves", () => krylov.reduce(correction, correction, operator, tolerance));
    setting.work.solves++;
    setting.work.iterations += krylov.iterations;
    return reduction;
  }

  private isStale({ form, wind }: Operator): boolean {
    const [old, now] = [this.prepared, simplified(form)];
    if (!old || old.viscosity !== now.viscosity || old.wu !== now.wu) return true;
    const shifts = [old.shift ?? 0, now.shift ?? 0];
    if (Math.max(...shifts) > SHIFT_RATIO * Math.min(...shifts)) return true;
    const { space } = this.setting;
    return wind !== undefined && space.norm([1, -1], [wind, this.wind]) > WIND_DRIFT * space.norm([1], [wind]);
  }

  private renew({ form, wind }: Operator): void {
    const { space, work } = this.setting;
    timed(work, "preconditioners", () => {
      if (!this.prepared) this.preparePressure();
      space.kernel.combine(this.wind, wind ? [1] : [], wind ? [wind] : []);
      this.prepared = simplified(form);
      this.krylov.assemble({ form: this.prepared, wind });
      this.krylov.factor();
    });
  }

  private preparePressure(): void {
    const { kernel, length } = this.setting.space;
    const [free, open] = [this.constraints.system("pressure"), this.constraints.system("potential")];
    this.krylov.preparePressure(free, open, length);
    kernel.release(free, open);
  }
}

import type { Form, Operator } from "../../kernel/fem.ts";
import type { Doubles } from "../../kernel/kernel.ts";
import type { Snapshot } from "../../time/snapshot.ts";
import { Anderson } from "./anderson.ts";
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
  timed,
} from "./equation.ts";
import { ErrorNorm, STAGNATION } from "./error-norm.ts";
import { Renewal } from "./renewal.ts";

/** An LU factorization of a system's matrix. `precise` means double precision. */
export interface Factorization {
  readonly entries: number;
  readonly flops: number;
  assemble(operator: Operator): void;
  factor(precise: boolean): void;
  /** correction = −A⁻¹ residual */
  correct(correction: Doubles, residual: Doubles): void;
  release(): void;
}

const MOST_SWEEPS = 60;
/** Single precision is given up when refinement with new factors contracts more slowly than this. */
const SINGLE_PRECISION_RATE = 0.03;

/** Newton's method on factors that serve for many steps: single precision, refined by true residuals. */
export class DirectSolver implements EquationSolver {
  private readonly norm: ErrorNorm;
  private readonly anderson: Anderson;
  private readonly renewal: Renewal;
  private readonly defect: Doubles;
  /** The wind of the factored matrix, from which a resumed run makes the same factors. */
  private readonly wind: Doubles;
  private factored?: { form: Form; speed: number; checked: boolean };
  private precise = false;

  constructor(
    private readonly setting: SolverSetting,
    private readonly factors: Factorization,
  ) {
    const { kernel, size } = setting.space;
    this.norm = new ErrorNorm(setting);
    this.anderson = new Anderson(kernel, this.norm.metric);
    // As measured: an assembly costs some sweeps, and an entry's share of a sweep as much as a dozen flops.
    this.renewal = new Renewal(12 + factors.flops / Math.max(1, factors.entries) / 12);
    this.defect = kernel.doubles(size);
    this.wind = kernel.doubles(size);
  }

  *solve(equation: Equation, solution: Doubles, goal: Goal): Solving {
    let due = !this.factored || this.renewal.isDue(this.factored.form, jacobian(equation, solution));
    const progress: Progress = { renewals: 0 };
    for (;;) {
      if (due) {
        if (progress.renewals++ === goal.patience) return DIVERGED;
        this.renew(jacobian(equation, solution));
        yield;
      }
      const outcome = this.iterate(equation, solution, goal, progress);
      if (outcome !== SLOW) return outcome;
      due = true;
    }
  }

  save(): Snapshot {
    const { factored, precise } = this;
    const matrix = factored && { ...factored, form: { ...factored.form }, wind: this.setting.space.export(this.wind) };
    return { precise, matrix, renewal: this.renewal.save() };
  }

  restore(snapshot: Snapshot): void {
    this.precise = snapshot.precise as boolean;
    this.renewal.restore(snapshot.renewal as Snapshot);
    const matrix = snapshot.matrix as Snapshot | undefined;
    if (!matrix) return;
    this.setting.space.import(this.wind, matrix.wind as Float64Array);
    this.factored = { form: matrix.form as Form, speed: matrix.speed as number, checked: matrix.checked as boolean };
    this.factor(this.factored);
  }

  release(): void {
    this.anderson.release();
    this.factors.release();
    this.setting.space.kernel.release(this.defect, this.wind, this.norm.metric);
  }

  /** Sweeps with the present factors until the goal is met or new ones would pay. */
  private iterate(equation: Equation, solution: Doubles, goal: Goal, progress: Progress): Outcome {
    const { anderson, renewal } = this;
    const { wind } = jacobian(equation, solution);
    const staleness = {
      shift: equation.form.shift ?? 0,
      drift: wind ? this.setting.space.norm([1, -1], [wind, this.wind]) : 0,
    };
    const isNewton = progress.renewals > 0 && Boolean(equation.form.uu);
    let previous = Number.NaN;
    anderson.restart();
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      const change = this.findCorrection(anderson.nextCorrection(), equation, solution);
      if (typeof change === "string") return change;
      if (sweep === 0 && !Number.isFinite(change)) return BLEW_UP;
      progress.limits ??= this.norm.limits(solution, change, goal);
      const { allowed, noise } = progress.limits;
      if (change === 0) return undefined;
      if (sweep === 0 && equation.form.uu) staleness.drift += change;
      const rate = sweep === 0 ? renewal.expectRate(staleness) : change / previous;
      if (sweep === 1) renewal.observeRate(rate, staleness);

      const settled = change <= noise || (sweep > 0 && rate > 0.5 && change <= STAGNATION * noise);
      if (sweep > 0 && !settled) {
        const mayRenew = progress.renewals < goal.patience;
        const sweepsLeft = Math.log(allowed / change) / Math.log(rate);
        if (!(rate < 1) && (mayRenew || !(rate < 2))) {
          // An overshoot of Newton's own step is damped; one of stale factors is undone.
          anderson.retreat(solution, isNewton && sweep === 1 ? Math.max(0.05, 0.5 / rate || 0) : 0);
          return SLOW;
        }
        if (mayRenew && (isNewton || sweep > 2) && sweepsLeft > renewal.cost) return SLOW;
      }
      previous = anderson.advance(solution, change);
      if (settled || rate * previous <= (1 - rate) * allowed) {
        renewal.solved(sweep + 1);
        return undefined;
      }
    }
    return SLOW;
  }

  /** Returns the correction's norm. The first one from new factors is checked against the matrix-free operator. */
  private findCorrection(correction: Doubles, equation: Equation, solution: Doubles): number | string {
    const { setting, defect, factored } = this;
    residual(setting, defect, equation, solution);
    this.correct(correction);
    const change = this.norm.of(correction);
    if (!factored || factored.checked || change === 0) return change;
    if (!Number.isFinite(this.norm.of(defect))) return Number.NaN;

    setting.system.addForm(defect, { form: factored.form, wind: this.wind }, correction);
    this.correct(defect);
    const rate = this.norm.of(defect) / change;
    if (!(rate < SINGLE_PRECISION_RATE) && !this.precise) {
      this.precise = true;
      setting.work.factorizations++;
      this.factor(factored);
      return this.findCorrection(correction, equation, solution);
    }
    if (!(rate < 0.5)) return "the equations are singular, as when the mesh is too coarse or nothing holds the flow";
    factored.checked = true;
    setting.space.kernel.combine(correction, [1, 1], [correction, defect]);
    return this.norm.of(correction);
  }

  private correct(correction: Doubles): void {
    this.setting.work.solves++;
    timed(this.setting.work, "solves", () => this.factors.correct(correction, this.defect));
  }

  private renew({ form, wind }: Operator): void {
    this.setting.space.kernel.combine(this.wind, wind ? [1] : [], wind ? [wind] : []);
    this.factored = { form, speed: this.setting.speed(), checked: false };
    this.renewal.renewed();
    this.setting.work.factorizations++;
    this.factor(this.factored);
  }

  private factor({ form, speed }: { form: Form; speed: number }): void {
    const { work } = this.setting;
    this.norm.adaptTo(form, speed);
    timed(work, "assembly", () => this.factors.assemble({ form, wind: this.wind }));
    timed(work, "factorizations", () => this.factors.factor(this.precise));
  }
}

const SLOW = Symbol("the factors are too stale");
type Outcome = typeof SLOW | string | undefined;

interface Progress {
  renewals: number;
  limits?: { allowed: number; noise: number };
}

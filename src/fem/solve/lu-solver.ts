import type { Precision } from "../../kernel/fem.ts";
import type { Form } from "../../kernel/form.ts";
import type { Doubles } from "../../kernel/kernel.ts";
import type { Snapshot } from "../../time/snapshot.ts";
import type { Correction, Estimate, Linearization, LinearSolver, SolverSetting } from "./linear-solver.ts";
import { timed } from "./timed.ts";

/** An LU factorization of a system's matrix. */
export interface Factorization {
  readonly entries: number;
  readonly flops: number;
  assemble(jacobian: Form): void;
  factor(precision: Precision): void;
  /** correction = −A⁻¹ residual */
  correct(correction: Doubles, residual: Doubles): void;
  release(): void;
}

/** A precision is given up when defect correction with new factors contracts more slowly than this. */
const SLOWEST_RATE: Record<Precision, number> = { half: 0.03, single: 0.03, double: 0.5 };
/** Short steps are ill-conditioned, so half precision gets another try once they are this many times longer. */
const LONGER_FOR_HALF = 4;
/** Where inertia dominates, the factors are rescaled by this power of the change in the step. It is the best measured. */
const RESCALING_POWER = 0.85;

/** LU factors that serve for many steps. They are in the lowest precision that is enough, and half is only for controlled steps. */
export class LuSolver implements LinearSolver {
  readonly solvesWithOldJacobian = true;
  readonly stepLimits = { reduction: 1, fixedAccuracy: 0 };
  readonly setupCost: number;
  private precise = false;
  /** The mass coefficient at which half precision last failed. */
  private halfFailedAt?: number;
  private factored?: Linearization;
  /** Whether the factors have been checked against their Jacobian. */
  private checked = false;
  private norm = 0;
  /** How many times larger the momentum equation is taken to be than in the factors. */
  private scale = 1;
  /** The rate at which viscosity smooths a disturbance that is three mean node spacings wide. */
  private readonly viscousRate: number;

  constructor(
    private readonly setting: SolverSetting,
    private readonly factors: Factorization,
  ) {
    // As measured: an assembly costs a dozen solves, and an entry's part of a solve as much as a dozen flops.
    this.setupCost = 12 + factors.flops / Math.max(1, factors.entries) / 12;
    const { volume, dimension, layout, kernel } = setting.space;
    const nodes = kernel.ranks.sum(layout.velocity.end) / dimension;
    this.viscousRate = (setting.norm.viscosity * (nodes / volume) ** (2 / dimension)) / 10;
  }

  /** The share of inertia beside viscosity. Fixed steps are not rescaled: they soon settle, and then exact factors pay. */
  rescalability(massCoefficient: number): number {
    return this.factored?.isControlled ? massCoefficient / (massCoefficient + this.viscousRate) || 0 : 0;
  }

  rescale(massCoefficient: number): void {
    const factored = this.factored?.parameters.massCoefficient ?? massCoefficient;
    const power = RESCALING_POWER * this.rescalability(Math.min(massCoefficient, factored));
    this.scale = power > 0 ? (massCoefficient / factored) ** power : 1;
  }

  setup(linearization: Linearization): boolean {
    const { work } = this.setting;
    timed(work, "assembly", () => this.factors.assemble(linearization.jacobian));
    timed(work, "factorizations", () => this.factors.factor(this.precisionFor(linearization)));
    this.factored = linearization;
    this.checked = false;
    this.scale = 1;
    return true;
  }

  begin(correction: Doubles, residual: Doubles): Estimate | "singular" {
    this.norm = this.solve(correction, residual);
    const { factored } = this;
    if (!factored || this.checked || this.norm === 0) return { norm: this.norm };
    if (!Number.isFinite(this.setting.norm.of(residual))) return { norm: Number.NaN };
    const precision = this.precisionFor(factored);
    this.checked = this.refine(correction, residual, factored.jacobian) < SLOWEST_RATE[precision];
    if (this.checked) return { norm: this.norm };
    if (precision === "double") return "singular";
    if (precision === "half") this.halfFailedAt = factored.parameters.massCoefficient;
    else this.precise = true;
    this.setting.work.factorizations++;
    this.setup(factored);
    return this.begin(correction, residual);
  }

  // biome-ignore lint/correctness/useYield: `begin` has done all the work.
  *complete(): Generator<void, Correction> {
    return { norm: this.norm, error: 0, cost: 1 };
  }

  save(): Snapshot {
    return { precise: this.precise, halfFailedAt: this.halfFailedAt, checked: this.checked };
  }

  restore({ precise, halfFailedAt, checked }: Snapshot, linearization: Linearization): void {
    this.precise = precise as boolean;
    this.halfFailedAt = halfFailedAt as number | undefined;
    this.setup(linearization);
    this.checked = checked as boolean;
  }

  release(): void {
    this.factors.release();
  }

  private precisionFor({ parameters, isControlled }: Linearization): Precision {
    if (this.precise) return "double";
    const mayBeHalf = LONGER_FOR_HALF * parameters.massCoefficient < (this.halfFailedAt ?? Number.POSITIVE_INFINITY);
    return isControlled && mayBeHalf ? "half" : "single";
  }

  /** One defect correction against the matrix-free Jacobian. Returns its size relative to the correction's. */
  private refine(correction: Doubles, residual: Doubles, jacobian: Form): number {
    const { space, norm } = this.setting;
    const defect = space.kernel.doubles(space.size);
    space.kernel.combine(defect, [1], [residual]);
    space.cells.addTangent(defect, jacobian, correction);
    const rate = this.solve(defect, defect) / this.norm;
    space.kernel.combine(correction, [1, 1], [correction, defect]);
    space.kernel.release(defect);
    this.norm = norm.of(correction);
    return rate;
  }

  /** Solves with [s F, Bᵀ; B, 0], where the factors are those of s = 1. */
  private correct(correction: Doubles, residual: Doubles): void {
    const { kernel, layout } = this.setting.space;
    // The factors are checked against their own Jacobian.
    if (this.scale === 1 || !this.checked) {
      this.factors.correct(correction, residual);
      return;
    }
    const scalePressures = (): void => {
      const { view } = correction;
      for (let i = layout.pressure.offset; i < layout.pressure.end; i++) view[i] *= this.scale;
    };
    kernel.combine(correction, [1 / this.scale], [residual]);
    scalePressures();
    this.factors.correct(correction, correction);
    scalePressures();
  }

  private solve(correction: Doubles, residual: Doubles): number {
    const { work, norm } = this.setting;
    work.solves++;
    timed(work, "solves", () => this.correct(correction, residual));
    return norm.of(correction);
  }
}

import type { Form } from "../../kernel/form.ts";
import type { Doubles } from "../../kernel/kernel.ts";
import type { Snapshot } from "../../time/snapshot.ts";
import type { Correction, Estimate, Linearization, LinearSolver, SolverSetting } from "./linear-solver.ts";
import { timed } from "./timed.ts";

/** An LU factorization of a system's matrix. `precise` means double precision. */
export interface Factorization {
  readonly entries: number;
  readonly flops: number;
  assemble(jacobian: Form): void;
  factor(precise: boolean): void;
  /** correction = −A⁻¹ residual */
  correct(correction: Doubles, residual: Doubles): void;
  release(): void;
}

/** Single precision is given up when defect correction with new factors contracts more slowly than this. */
const SINGLE_PRECISION_RATE = 0.03;
/** Where inertia dominates, the factors are rescaled by this power of the change in the step. It is the best measured. */
const RESCALING_POWER = 0.85;

/** LU factors that serve for many steps. They are in single precision for as long as that is enough. */
export class LuSolver implements LinearSolver {
  readonly solvesWithOldJacobian = true;
  readonly stepReduction = 1;
  readonly fixedStepAccuracy = 0;
  readonly setupCost: number;
  private precise = false;
  /** The factored Jacobian, until the factors have been checked against it. */
  private unchecked?: Form;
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
    const { volume, velocityMass, dimension, kernel } = setting.space;
    const nodes = kernel.ranks.sum(velocityMass.length) / dimension;
    this.viscousRate = (setting.norm.viscosity * (nodes / volume) ** (2 / dimension)) / 10;
  }

  inertiaShare(massCoefficient: number): number {
    return massCoefficient / (massCoefficient + this.viscousRate) || 0;
  }

  rescale(massCoefficient: number, factored: number): void {
    this.scale =
      (massCoefficient / factored || 1) ** (RESCALING_POWER * this.inertiaShare(Math.min(massCoefficient, factored)));
  }

  setup({ jacobian }: Pick<Linearization, "jacobian">): boolean {
    const { work } = this.setting;
    timed(work, "assembly", () => this.factors.assemble(jacobian));
    timed(work, "factorizations", () => this.factors.factor(this.precise));
    this.unchecked = jacobian;
    this.scale = 1;
    return true;
  }

  begin(correction: Doubles, residual: Doubles): Estimate | "singular" {
    this.norm = this.solve(correction, residual);
    const { unchecked } = this;
    if (!unchecked || this.norm === 0) return { norm: this.norm };
    if (!Number.isFinite(this.setting.norm.of(residual))) return { norm: Number.NaN };
    if (this.refine(correction, residual, unchecked) < (this.precise ? 0.5 : SINGLE_PRECISION_RATE)) {
      this.unchecked = undefined;
      return { norm: this.norm };
    }
    if (this.precise) return "singular";
    this.precise = true;
    this.setting.work.factorizations++;
    this.setup({ jacobian: unchecked });
    return this.begin(correction, residual);
  }

  // biome-ignore lint/correctness/useYield: `begin` has done all the work.
  *complete(): Generator<void, Correction> {
    return { norm: this.norm, error: 0, cost: 1 };
  }

  save(): Snapshot {
    return { precise: this.precise, checked: !this.unchecked };
  }

  restore({ precise, checked }: Snapshot, linearization: Linearization): void {
    this.precise = precise as boolean;
    this.setup(linearization);
    if (checked) this.unchecked = undefined;
  }

  release(): void {
    this.factors.release();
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
    if (this.scale === 1 || this.unchecked) {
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

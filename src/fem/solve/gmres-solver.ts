import type { Form } from "../../kernel/form.ts";
import type { Doubles } from "../../kernel/kernel.ts";
import type { KernelKrylov } from "../../kernel/krylov.ts";
import type { Snapshot } from "../../time/snapshot.ts";
import { elementRule, roughRule } from "../space/quadrature.ts";
import { nodePoints, ruleTransfer } from "../space/tables.ts";
import type { Correction, Estimate, Linearization, LinearSolver, SolverSetting } from "./linear-solver.ts";
import { Preconditioner } from "./preconditioner.ts";
import { timed } from "./timed.ts";

/** A whole cycle that leaves more of the residual than this has stalled. */
const STALL = 0.6;
const MOST_ITERATIONS = 1500;
/** Iterations between restarts, as far as memory allows. */
export const CYCLE = { steady: 100, unsteady: 30, least: 20 };

/** Matrix-free flexible GMRES with restarts. */
export class GmresSolver implements LinearSolver {
  readonly solvesWithOldJacobian = false;
  /** As measured, in iterations. */
  readonly setupCost = 35;
  /** What a step leaves of the divergence returns in the next pressure, divided by the step, however short that is. */
  readonly stepLimits = { reduction: 1e-2, fixedAccuracy: 1e-7 };
  readonly gmres: KernelKrylov;
  readonly preconditioner: Preconditioner;
  /** The iterations between restarts. */
  cycleLength = CYCLE.steady;
  private estimate = 0;
  /** By how much the last solve showed that an error can exceed the preconditioned residual. */
  private conditionEstimate = Number.POSITIVE_INFINITY;

  /** `Method` is the kernel's own GMRES, or PETSc's. */
  constructor(
    private readonly setting: SolverSetting,
    Method: typeof KernelKrylov,
  ) {
    const { space, system, norm, work } = setting;
    const barycentric = Float64Array.from(nodePoints(space.velocityBasis).flat());
    this.gmres = timed(work, "ordering", () => new Method(system, norm.metric, barycentric, setting.openNodes()));
    const rough = roughRule(space.dimension, space.degree);
    if (rough)
      this.gmres.setRoughRule(ruleTransfer(space.velocityBasis, elementRule(space.dimension, space.degree), rough));
    this.preconditioner = new Preconditioner(setting, this.gmres);
  }

  setup(linearization: Linearization): boolean {
    this.conditionEstimate = Number.POSITIVE_INFINITY;
    return this.preconditioner.prepare(linearization);
  }

  begin(_: Doubles, residual: Doubles): Estimate {
    this.estimate = timed(this.setting.work, "solves", () => this.gmres.start(residual));
    return { norm: this.estimate, errorBound: this.conditionEstimate * this.estimate };
  }

  *complete(
    correction: Doubles,
    residual: Doubles,
    jacobian: Form,
    target: number,
    mayBeRough = false,
  ): Generator<void, Correction | "stalled"> {
    const { space, work, norm } = this.setting;
    const { gmres, estimate } = this;
    let restart: Doubles | undefined;
    try {
      work.solves++;
      for (let cost = 0; cost < MOST_ITERATIONS; ) {
        const cycle = timed(work, "solves", () =>
          gmres.solve(
            restart ?? correction,
            jacobian,
            Math.min(target, estimate),
            this.cycleLength,
            mayBeRough && !restart,
          ),
        );
        work.iterations += cycle.iterations;
        cost += cycle.iterations;
        if (!Number.isFinite(cycle.estimate) || (!cycle.arrived && !(cycle.reduction < STALL))) break;
        if (restart) space.kernel.combine(correction, [1, 1], [correction, restart]);
        if (cycle.arrived) {
          // The correction shows in hindsight how far the first estimate fell short.
          const size = norm.of(correction);
          this.conditionEstimate = Math.max(cycle.conditionEstimate, size / estimate);
          return { norm: size, error: this.conditionEstimate * cycle.estimate, nextEstimate: cycle.estimate, cost };
        }
        yield;
        restart ??= space.kernel.doubles(space.size);
        space.kernel.combine(restart, [1], [residual]);
        space.cells.addTangent(restart, jacobian, correction);
        gmres.start(restart);
      }
      return "stalled";
    } finally {
      space.kernel.release(restart);
    }
  }

  save(): Snapshot {
    const { diagonalShifts, twoLevels } = this.preconditioner.options;
    return { diagonalShifts: Float64Array.from(diagonalShifts), twoLevels: Float64Array.from(twoLevels, Number) };
  }

  restore({ diagonalShifts, twoLevels }: Snapshot, { jacobian }: Linearization): void {
    this.preconditioner.prepareWith(jacobian, {
      diagonalShifts: Array.from(diagonalShifts as Float64Array),
      twoLevels: Array.from(twoLevels as Float64Array, Boolean),
    });
  }

  release(): void {
    this.gmres.release();
  }
}

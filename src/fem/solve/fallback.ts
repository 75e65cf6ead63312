import type { Form } from "../../kernel/form.ts";
import type { Doubles } from "../../kernel/kernel.ts";
import type { Snapshot } from "../../time/snapshot.ts";
import type { Correction, Estimate, Linearization, LinearSolver, StepLimits } from "./linear-solver.ts";
import type { Failure } from "./problem.ts";

/** An iterative solver that can hand over to a direct one, for the rest of the run. */
export class WithFallback implements LinearSolver {
  private hasTriedDirect = false;
  private isDirect = false;

  /** `createDirect` gives nothing if there is no room. */
  constructor(
    private solver: LinearSolver,
    private readonly createDirect: () => LinearSolver | undefined,
  ) {}

  get solvesWithOldJacobian(): boolean {
    return this.solver.solvesWithOldJacobian;
  }

  get setupCost(): number {
    return this.solver.setupCost;
  }

  get stepLimits(): StepLimits {
    return this.solver.stepLimits;
  }

  setup(linearization: Linearization): boolean {
    return this.solver.setup(linearization);
  }

  rescalability(massCoefficient: number): number {
    return this.solver.rescalability?.(massCoefficient) ?? 0;
  }

  rescale(massCoefficient: number): void {
    this.solver.rescale?.(massCoefficient);
  }

  begin(correction: Doubles, residual: Doubles, jacobian: Form): Estimate | Failure {
    return this.solver.begin(correction, residual, jacobian);
  }

  complete(...given: Parameters<LinearSolver["complete"]>): Generator<void, Correction | "stalled"> {
    return this.solver.complete(...given);
  }

  escalate(): boolean {
    const direct = this.hasTriedDirect ? undefined : this.createDirect();
    this.hasTriedDirect = true;
    if (!direct) return false;
    this.solver.release();
    this.solver = direct;
    this.isDirect = true;
    return true;
  }

  save(): Snapshot {
    return { isDirect: this.isDirect, solver: this.solver.save() };
  }

  restore({ isDirect, solver }: Snapshot, linearization: Linearization): void {
    if (!isDirect || this.escalate()) this.solver.restore(solver as Snapshot, linearization);
    else this.solver.setup(linearization);
  }

  release(): void {
    this.solver.release();
  }
}

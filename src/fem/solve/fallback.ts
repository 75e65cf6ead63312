import type { Doubles, Kernel } from "../../kernel/kernel.ts";
import type { Snapshot } from "../../time/snapshot.ts";
import { type Equation, type EquationSolver, type Goal, type Solving, STALLED } from "./equation.ts";

/** An iterative solver that hands over to a direct one for good, if it stalls where no shorter step can help. */
export class WithFallback implements EquationSolver {
  private hasHandedOver = false;
  private isAlone = false;
  private readonly guess: Doubles;

  /** `createDirect` gives nothing if there is no room. */
  constructor(
    private readonly kernel: Kernel,
    size: number,
    private solver: EquationSolver,
    private readonly createDirect: () => EquationSolver | undefined,
  ) {
    this.guess = kernel.doubles(size);
  }

  *solve(equation: Equation, solution: Doubles, goal: Goal): Solving {
    if (this.hasHandedOver || this.isAlone || goal.canRetry) return yield* this.solver.solve(equation, solution, goal);
    this.kernel.combine(this.guess, [1], [solution]);
    const failure = yield* this.solver.solve(equation, solution, goal);
    if (failure !== STALLED || !this.handOver()) return failure;
    this.kernel.combine(solution, [1], [this.guess]);
    return yield* this.solver.solve(equation, solution, goal);
  }

  save(): Snapshot {
    return { [this.hasHandedOver ? "direct" : "iterative"]: this.solver.save() };
  }

  restore({ direct, iterative }: Snapshot): void {
    if (iterative) this.solver.restore(iterative as Snapshot);
    else if (direct && this.handOver()) this.solver.restore(direct as Snapshot);
  }

  release(): void {
    this.solver.release();
    this.kernel.release(this.guess);
  }

  private handOver(): boolean {
    const direct = this.createDirect();
    this.isAlone = !direct;
    if (!direct) return false;
    this.solver.release();
    this.solver = direct;
    this.hasHandedOver = true;
    return true;
  }
}

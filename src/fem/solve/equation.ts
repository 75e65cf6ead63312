import type { Work } from "../../flow/flow.ts";
import type { Form, KernelSystem, Operator } from "../../kernel/fem.ts";
import type { Doubles } from "../../kernel/kernel.ts";
import type { Snapshot } from "../../time/snapshot.ts";
import type { TaylorHood } from "../space/taylor-hood.ts";

/** The operator at the solution equals the load. */
export interface Equation extends Operator {
  load?: Doubles;
}

export interface Goal {
  /** The error that may be left, relative to the solution's norm. */
  accuracy: number;
  /** A second bound on it, relative to the error of the first guess. */
  reduction: number;
  /** How many new Jacobians may be tried before giving up. */
  patience: number;
  /** Whether a failure only shortens the step. */
  canRetry?: boolean;
}

/** The failure in which the linear iteration is at fault, and not Newton's. */
export const STALLED = "the iterative solver stalled";
export const DIVERGED = "the equations of the step did not converge";
export const BLEW_UP = "the flow blew up";

/** Work that pauses between its long parts, and ends with the cause of its failure or with nothing. */
export type Solving = Generator<void, string | undefined>;

export interface EquationSolver {
  /** Improves `solution`, which must have its boundary values, and never reports success short of the goal. */
  solve(equation: Equation, solution: Doubles, goal: Goal): Solving;
  /** All that the next solves depend on. A solver that saves nothing starts afresh. */
  save(): Snapshot | undefined;
  restore(snapshot: Snapshot): void;
  release(): void;
}

/** What a solver is built on. */
export interface SolverSetting {
  space: TaylorHood;
  system: KernelSystem;
  /** A typical speed of the flow. */
  speed: () => number;
  /** For each pressure node, whether it lies on an open boundary. */
  openNodes: () => Int32Array;
  work: Work;
}

export function finish(solving: Solving): string | undefined {
  for (;;) {
    const { done, value } = solving.next();
    if (done) return value;
  }
}

export function timed<Result>({ phases }: Work, phase: string, task: () => Result): Result {
  const start = performance.now();
  const result = task();
  phases[phase] = (phases[phase] ?? 0) + (performance.now() - start) / 1000;
  return result;
}

export function residual({ system, work }: SolverSetting, out: Doubles, equation: Equation, solution: Doubles): void {
  timed(work, "residuals", () => {
    const { load } = equation;
    system.kernel.combine(out, load ? [-1] : [], load ? [load] : []);
    system.addForm(out, equation, solution);
  });
}

/** The derivative of an operator at a solution. */
export function jacobian({ form, wind }: Operator, solution: Doubles): Operator {
  const linear: Form = { ...form, uu: 0, ww: 0 };
  if (form.uu) return { form: { ...linear, wu: form.uu, uw: form.uu }, wind: solution };
  return { form: linear, wind: form.wu || form.uw ? wind : undefined };
}

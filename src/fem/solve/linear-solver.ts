import type { Work } from "../../flow/flow.ts";
import type { KernelSystem } from "../../kernel/fem.ts";
import type { Form } from "../../kernel/form.ts";
import type { Doubles } from "../../kernel/kernel.ts";
import type { Snapshot } from "../../time/snapshot.ts";
import type { TaylorHood } from "../space/taylor-hood.ts";
import type { ErrorNorm } from "./error-norm.ts";
import type { Failure, Parameters, Problem } from "./problem.ts";

/** What the solvers of one set of unknowns are built on. */
export interface SolverSetting {
  space: TaylorHood;
  system: KernelSystem;
  norm: ErrorNorm;
  work: Work;
  /** A typical speed of the flow. */
  speed(): number;
  /** For each pressure node, whether it lies on an open boundary. */
  openNodes(): Int32Array;
  /** A problem without its history and load, from which a Jacobian can be made again. */
  problemFor(parameters: Parameters, wind?: Doubles): Problem;
  /** Extends a solver to the equations of the global unknowns, if there are any. */
  border?(linear: LinearSolver, setting: SolverSetting): LinearSolver;
}

/** A Jacobian that stays valid until the next one. */
export interface Linearization {
  jacobian: Form;
  parameters: Parameters;
  /** Whether it serves controlled steps. Their length varies, and each needs only two or three digits of it. */
  isControlled: boolean;
}

/** How closely a solver solves steps in time, beyond what their tolerances ask. */
export interface StepLimits {
  /** A controlled step improves its guess at least by this factor. */
  reduction: number;
  /** A fixed step that has improved its guess as asked need not be more accurate than this. */
  fixedAccuracy: number;
}

/** How large a correction will be, as far as one application of the factors or the preconditioner tells. */
export interface Estimate {
  norm: number;
  /** A bound on the error of the iterate, if the solver has one. */
  errorBound?: number;
}

export interface Correction {
  norm: number;
  /** How far it may be from the solution of the linear equations. */
  error: number;
  /** What `begin` would estimate next, if the equations were linear. */
  nextEstimate?: number;
  /** In the units of `setupCost`. */
  cost: number;
}

/** Solves J correction = −residual in two phases, so that Newton's method can judge an iterate before the costly one. */
export interface LinearSolver {
  /** True if J is the Jacobian of the last `setup`, and false if that only preconditions the current one. */
  readonly solvesWithOldJacobian: boolean;
  /** The cost of `setup`, in applications of its result. */
  readonly setupCost: number;
  readonly stepLimits: StepLimits;
  /** Makes the factors or the preconditioner. False if that failed. */
  setup(linearization: Linearization): boolean;
  /** From 0 to 1: how well `rescale` will work for a step with that mass coefficient. */
  rescalability?(massCoefficient: number): number;
  /** Adapts the last `setup` to a step of another length. */
  rescale?(massCoefficient: number): void;
  /** May overwrite `residual`, and write to `correction`. */
  begin(correction: Doubles, residual: Doubles, jacobian: Form): Estimate | Failure;
  /**
   * Completes the correction, to an error below `target` if the solver iterates. Takes the arguments of `begin`. With
   * `mayBeRough`, the Jacobian need only be good for about three digits.
   */
  complete(
    correction: Doubles,
    residual: Doubles,
    jacobian: Form,
    target: number,
    mayBeRough?: boolean,
  ): Generator<void, Correction | "stalled">;
  /** Changes to a more robust method, if there is one. It needs a new `setup`. */
  escalate?(): boolean;
  /** What `restore` needs to repeat the last `setup` exactly. */
  save(): Snapshot;
  restore(snapshot: Snapshot, linearization: Linearization): void;
  release(): void;
}

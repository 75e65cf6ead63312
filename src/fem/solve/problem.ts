// What Newton's method is given, and what it answers.
import type { Convection } from "../../case/case.ts";
import type { Form } from "../../kernel/form.ts";
import type { Doubles } from "../../kernel/kernel.ts";

/** The numbers that choose one problem of a model. They are plain data, so a checkpoint can hold them. */
export interface Parameters {
  time: number;
  /** The time derivative is massCoefficient · u + history. */
  massCoefficient: number;
  /** Absent for Stokes flow. */
  convection?: Convection;
  /** Multiplies the convection, and so the Reynolds number. Default: 1. */
  convectionStrength?: number;
  /** From 0 to 1: how far the scalars act on the flow and are carried by it, and the viscosity varies. Default: 1. */
  coupling?: number;
  /** Only inertia and the pressure act, as in the projection of an initial field. */
  isProjection?: boolean;
  /** The coefficients with which the open boundaries damp inflow. */
  damping?: number[];
}

/** Equations F(x) = 0. */
export interface Problem {
  readonly parameters: Parameters;
  /** Whether the Jacobian depends on x. */
  readonly isNonlinear: boolean;
  /** The extrapolated velocity, if the Jacobian depends on it. */
  readonly wind?: Doubles;
  residual(x: Doubles, out: Doubles): void;
  /** The Jacobian at x, which it refers to and does not copy. */
  linearize(x: Doubles): Form;
  /** Writes the unknowns that follow explicitly from the others, once those have converged. */
  complete?(x: Doubles): void;
}

export interface Tolerances {
  /** The error that may be left, relative to the solution's norm. */
  accuracy: number;
  /** A second bound on it, relative to the error of the first guess. */
  reduction: number;
  /** How often the Jacobian may be renewed before the solve gives up. */
  mostUpdates: number;
  /** The solve gives up at once if Newton's first step raises the error by more than this factor. */
  mostOvershoot?: number;
  /** Whether it is a step in time, so that the solves before it foretell how it will go. */
  isStep?: boolean;
  /** Whether a failure only shortens the step. */
  canRetry?: boolean;
}

export const FAILURES = {
  /** The linear iteration is at fault, and not Newton's. */
  stalled: "the iterative solver stalled",
  diverged: "the equations of the step did not converge",
  singular: "the equations are singular, as when the mesh is too coarse or no wall or given velocity limits the flow",
  blewUp: "the flow blew up",
} as const;

export type Failure = keyof typeof FAILURES;
export type Outcome = "converged" | Failure;

/** Work that pauses between its long parts. */
export type Solving = Generator<void, Outcome>;

export function finish<Result>(work: Generator<void, Result>): Result {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
}

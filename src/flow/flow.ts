import type { Kernel } from "../kernel/kernel.ts";
import type { Snapshot } from "../time/snapshot.ts";
import type { Progress } from "../time/stepper.ts";
import type { Adaptation } from "./accuracy.ts";
import type { Diagnostics } from "./diagnostics.ts";
import type { Extracts } from "./extracts.ts";
import type { Fields, PointValues, Spectrum } from "./fields.ts";
import type { Eigenmodes } from "./stability.ts";

/** Norms of the difference from `exact`. The H¹ one is the seminorm. */
export interface Errors {
  velocityL2: number;
  velocityH1: number;
  pressureL2?: number;
  /** Of each scalar that `exact` gives, such as `T_L2` and `T_H1`. */
  [scalar: `${string}_${"L2" | "H1"}`]: number;
}

export interface Work {
  factorizations: number;
  solves: number;
  /** Outer Krylov iterations. */
  iterations: number;
  /** Seconds in each phase. */
  phases: Record<string, number>;
}

/** What a discretization is given besides its case. */
export interface FlowContext {
  kernel: Kernel;
  /** The bytes that the run may use. A flow refuses, before it allocates, to go past them. */
  memoryLimit: number;
  /** Something that was chosen or corrected for the user. */
  note(message: string): void;
  /** A reason to doubt the result. */
  warn(message: string): void;
}

export interface FieldOptions {
  /** If false, that array may be left empty, which is several times quicker. */
  vorticity: boolean;
  wallShear?: boolean;
  /** The caller changes nothing, so the arrays that describe the mesh need not be copies. */
  readsOnly?: boolean;
}

/** A discretized case on its way through time. Its memory goes with its kernel. */
export interface Flow {
  readonly dimension: 2 | 3;
  readonly unknowns: number;
  /** Equal for two flows if and only if a snapshot of one can continue in the other. Never depends on the back end. */
  readonly identity: Record<string, string | number>;
  readonly progress: Progress;
  /**
   * Does one short piece of work: an attempt at a step, or a Newton iteration. Returns whether it completed a step
   * for the series; a steady run completes one. Throws a SolverError if the run cannot go on.
   */
  advance(): boolean;
  /** Whether the state at t = 0 is ready, so that `fields(0)` works. It may take calls of `advance` to get there. */
  readonly started: boolean;
  /** The case's monitors after the last step, in order and scaled. */
  measure(): number[];
  /** At the current time, or interpolated at a time within the last step. */
  fields(time?: number, options?: FieldOptions): Fields;
  /** On a mesh. */
  readonly extracts?: Extracts;
  /** The part of the current state that belongs to no point, for a run that starts from it. */
  globals?(): Record<string, number>;
  spectrum?(time?: number): Spectrum;
  /** Throws an InputError for a point outside the domain. */
  evaluate(point: readonly number[]): PointValues;
  /** At the current time, if the case has `exact`. */
  errors(): Errors | undefined;
  /** Of the run so far; nothing before its first step. It changes no state, and every rank must call it. */
  diagnostics?(): Diagnostics | undefined;
  /** The warnings that go with the diagnostics. They hold for the run so far, so a checkpoint does not keep them. */
  verdicts?(): string[];
  /** Once the analysis that `stability` asks for is complete. */
  eigenmodes?(): Eigenmodes | undefined;
  /** With `accuracy`: the search so far. */
  adaptation?(): Adaptation;
  /** With `accuracy`, an unsteady flow starts again from t = 0 whenever this rises. It has then started already. */
  readonly pass?: number;
  work(): Work;
  /** All that the next steps depend on. Valid once started, whenever `advance` is not running. */
  save(): Snapshot;
  /** On a new flow, in place of starting. The case may have a later end. */
  restore(snapshot: Snapshot): void;
}

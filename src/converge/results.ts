// What a convergence study reports. The keys of Convergence are those of convergence.json.
import type { Errors } from "../flow/flow.ts";
import type { MonitorSummary } from "../output/results.ts";

export type Axis = "time" | "space";

/** Norms over time of the errors e_n at the ends t_n of the steps. A steady run has only `end`. */
export interface TimeNorms {
  end: number;
  max?: number;
  /** (Σ Δt_n e_n²)^½ */
  l2?: number;
  /** The same two, of t_n e_n. */
  weightedMax?: number;
  weightedL2?: number;
}

export type Norms = Partial<Record<keyof Errors, TimeNorms>>;

export interface Level {
  /** What sets it apart, such as "step 0.05". */
  label: string;
  /** What orders are taken against: the mean step, or the spacing of the nodes relative to the case's own. */
  size: number;
  unknowns: number;
  steps: number;
  monitors: Record<string, MonitorSummary>;
  errors?: Norms;
  /** Observed between the level before and this one. */
  orders?: Norms;
}

/** A sequence of runs, from coarse to fine. */
export interface Refinement {
  in: Axis;
  levels: Level[];
}

export const FIGURES = ["last", "max", "min", "mean", "amplitude", "frequency"] as const;
export type Figure = (typeof FIGURES)[number];

export interface Estimate {
  value: number;
  /** A cautious estimate of the distance from the limit, and not a bound. */
  error: number;
  /** The significant digits that this leaves. */
  digits: number;
}

export interface Accuracy {
  monitor: string;
  figure: Figure;
  /** Of the first run, which is the case as it is given unless that failed. */
  given: Estimate;
  finest: Estimate;
  /** The refinement that leaves the larger error in the finest run. */
  limitedBy: Axis;
  /** False if the changes from level to level do not shrink. */
  settles: boolean;
}

export interface Convergence {
  /** What the errors are measured against, if there are any. */
  against?: "exact" | "reference";
  refinements: Refinement[];
  /** Empty if the case has `exact`. */
  accuracy: Accuracy[];
  warnings: string[];
}

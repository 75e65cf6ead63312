// Control of step and order after García-Archilla, John and Novo, with q + 1 factors in the estimate.
import { type History, interpolant, vectorsOf } from "./history.ts";
import { ABSOLUTE_SHARE, type Proposal, type Scales, type StepPolicy, stepFailure, type Verdict } from "./policy.ts";
import type { Attempt, Scheme, VectorSpace } from "./scheme.ts";
import type { Snapshot } from "./snapshot.ts";

const SAFETY = 0.9;
/** By order: the largest ratio of successive steps that keeps BDF zero-stable when it is repeated. */
const MOST_GROWTH = [0, 4, 2, 1.5, 1.25, 1.12];
const MOST_SHRINKING = 0.1;
const SHRINKING_AFTER_FAILURE = 0.25;
/** A step that would change by a factor in this band is kept, and with it the factorization. */
const HOLD = { from: 0.96, to: 1.12 };
/** The algebraic error, as a share of the tolerance. */
const ALGEBRAIC_SHARE = 0.05;
/** The longest default step as a share of the run, so that a quiet start does not skip a later event. */
export const LONGEST_SHARE = 1 / 40;

export interface Control {
  end: number;
  tolerance: number;
  highestOrder: number;
  firstStep?: number;
  maxStep?: number;
  scales: Scales;
}

export class Controller<V> implements StepPolicy<V> {
  private step: number;
  private order = 1;
  private scales: Scales;
  /** Whether the history was restarted at a jump, with no regular step since. */
  private jumped = false;
  /** The solution's norm when the steps were last of ordinary length. */
  private calmSize = Number.POSITIVE_INFINITY;

  constructor(
    private readonly history: History<V>,
    private readonly space: VectorSpace<V>,
    private readonly scheme: Scheme<V>,
    private readonly control: Control,
  ) {
    this.scales = { norm: control.scales.norm, time: Math.min(control.scales.time, control.end) };
    this.step = this.firstStep();
  }

  propose(): Proposal {
    const { end, tolerance, highestOrder, maxStep = end * LONGEST_SHARE } = this.control;
    this.history.keep((age) => age <= highestOrder);
    const now = this.history.levels[0].time;
    const step = Math.min(this.step, maxStep);
    // The last two steps share what is left, so that neither is a sliver.
    const time = end - now <= step * 1.001 ? end : now + Math.min(step, (end - now) / 2);
    return { time, order: this.order, accuracy: ALGEBRAIC_SHARE * tolerance, reduction: 1, canRetry: true };
  }

  judge(attempt: Attempt<V>, failure: string | undefined): Verdict {
    const { trial, history, order } = attempt;
    const step = trial.time - history[0].time;
    if (failure) return this.reject(attempt, SHRINKING_AFTER_FAILURE, failure);
    // The first step has no estimate of its own, and is judged with the second.
    if (history.length === 1) return trial.time === this.control.end ? "step" : "substep";

    const size = Math.max(this.space.norm([1], [trial.vector]), this.space.norm([1], [history[0].vector]));
    const allowed = this.control.tolerance * (size + ABSOLUTE_SHARE * this.scales.norm) + Number.MIN_VALUE;
    const excess = this.scheme.excess?.(attempt, this.control.tolerance) ?? 0;
    const error = this.estimate(attempt, order) / allowed;
    const worst = Math.max(error, excess);
    if (!(worst <= 1)) return this.reject(attempt, Math.max(MOST_SHRINKING, stepFactor(worst, order) || 0));

    const best = this.bestOrder(attempt, error, allowed);
    const factor = Math.min(stepFactor(best.error, best.order), stepFactor(excess, order));
    this.order = best.order;
    this.step = factor >= HOLD.from && factor <= HOLD.to ? step : step * Math.min(factor, MOST_GROWTH[best.order]);
    this.jumped &&= step < 100 * this.shortestStep(trial.time);
    if (step > 1e4 * this.shortestStep(trial.time)) this.calmSize = allowed / this.control.tolerance;
    return "step";
  }

  save(): Snapshot {
    const { step, order, jumped, calmSize } = this;
    return { step, order, jumped, calmSize, scales: { ...this.scales } };
  }

  restore(snapshot: Snapshot): void {
    this.step = snapshot.step as number;
    this.order = Math.min(snapshot.order as number, this.control.highestOrder);
    this.jumped = snapshot.jumped as boolean;
    this.calmSize = snapshot.calmSize as number;
    this.scales = snapshot.scales as unknown as Scales;
  }

  private firstStep(): number {
    const { firstStep, tolerance, end } = this.control;
    return Math.min(firstStep ?? (Math.sqrt(tolerance) / 100) * this.scales.time, end / 4);
  }

  private shortestStep(time: number, share = 1): number {
    return Math.max(share * Math.min(1e-9 * this.scales.time, this.firstStep() / 100), 1e-14 * time);
  }

  /** EST_j = Δt / (t_(n+1) − t_(n−j)) · ‖u^(n+1) − P_j(t_(n+1))‖ */
  private estimate({ trial, history }: Attempt<V>, order: number): number {
    const { levels, weights } = interpolant(history.slice(0, order + 1), trial.time);
    const gap = this.space.norm([-1, ...weights], [trial.vector, ...vectorsOf(levels)]);
    return (gap * (trial.time - history[0].time)) / (trial.time - history[order].time);
  }

  private bestOrder(attempt: Attempt<V>, error: number, allowed: number): { order: number; error: number } {
    let best = { order: attempt.order, error };
    for (const order of [attempt.order - 1, attempt.order + 1]) {
      if (order < 1 || order > this.control.highestOrder || order >= attempt.history.length) continue;
      const other = this.estimate(attempt, order) / allowed;
      if (other < best.error) best = { order, error: other };
    }
    return best;
  }

  private reject({ trial, history }: Attempt<V>, factor: number, failure?: string): Verdict {
    const step = trial.time - history[0].time;
    // Data such as √t still need very short steps behind their restart.
    const shortest = this.shortestStep(trial.time, this.jumped ? 1e-5 : 1);
    if (step <= shortest) return this.passJump(trial.time, failure);
    this.step = step * factor;
    if (history.length === 2) this.history.keep((age) => age === 1);
    // After a kink in the data the old levels mislead, and a lower order forgets them sooner.
    if (factor === MOST_SHRINKING) this.order = Math.max(1, this.order - 1);
    return "rejected";
  }

  /** An error that no step can reduce is a jump in the data. The history starts again behind it. */
  private passJump(time: number, failure: string | undefined): Verdict {
    // Up to a jump the solution is smooth, and up to a singularity it grows.
    const grew = this.space.norm([1], [this.history.levels[0].vector]) > 1.5 * this.calmSize;
    if (failure || grew || this.jumped) {
      throw stepFailure(
        time,
        failure ?? "the step shrank to nothing, so the flow or its data is singular",
        this.scheme.remedy ??
          "Check the boundary values and the force near that time, and refine the mesh or raise gradDiv.",
      );
    }
    this.jumped = true;
    this.history.keep(() => false);
    this.order = 1;
    this.step = this.firstStep();
    return "substep";
  }
}

function stepFactor(error: number, order: number): number {
  return SAFETY * error ** (-1 / (order + 1));
}

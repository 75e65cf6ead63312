import type { Unsteady } from "../case/case.ts";
import { Controller } from "./controller.ts";
import { History, type Interpolant } from "./history.ts";
import type { Scales, StepPolicy } from "./policy.ts";
import { listedGrid, PrescribedSteps, uniformGrid } from "./prescribed-steps.ts";
import type { Level, Scheme, VectorSpace } from "./scheme.ts";
import type { Snapshot } from "./snapshot.ts";

export interface Progress {
  time: number;
  /** The length and order of the last step. */
  step: number;
  order: number;
  steps: number;
  rejected: number;
  finished: boolean;
}

export type Stepping = Pick<Unsteady, "end" | "steps" | "order">;

/** Takes a scheme from t = 0 to the end: propose a step, attempt it, judge it. */
export class Stepper<V> {
  readonly progress: Progress = { time: 0, step: 0, order: 0, steps: 0, rejected: 0, finished: false };
  private readonly history: History<V>;
  private readonly policy: StepPolicy<V>;

  constructor(
    space: VectorSpace<V>,
    private readonly scheme: Scheme<V>,
    private readonly stepping: Stepping,
    scales: Scales,
  ) {
    const { end, steps, order } = stepping;
    this.history = new History(space);
    if (steps.kind === "controlled") {
      this.policy = new Controller(this.history, space, scheme, { ...steps, end, highestOrder: order, scales });
    } else {
      const grid = steps.kind === "fixed" ? uniformGrid(steps.step, end) : listedGrid(steps.times, end);
      this.policy = new PrescribedSteps(this.history, grid, order);
    }
  }

  /** Newest first. Between two reported steps, the newest may be a substep past `progress.time`. */
  get levels(): readonly Level<V>[] {
    return this.history.levels;
  }

  /** Makes the level at t = 0, for `fill` to give it its vector and scalars. */
  start(fill: (level: Level<V>) => void): void {
    const level = this.history.newLevel(0);
    fill(level);
    this.history.accept(level);
  }

  /** Makes one attempt, and returns whether it completed a step. */
  advance(): boolean {
    const { time, ...request } = this.policy.propose();
    const attempt = { ...request, trial: this.history.newLevel(time), history: this.history.levels };
    const verdict = this.policy.judge(attempt, this.scheme.attempt(attempt));
    if (verdict === "rejected") {
      this.history.discard(attempt.trial);
      this.progress.rejected++;
      return false;
    }
    this.history.accept(attempt.trial);
    const finished = time >= this.stepping.end;
    if (verdict === "substep" && !finished) return false;
    const { time: before, steps } = this.progress;
    Object.assign(this.progress, { time, step: time - before, order: request.order, steps: steps + 1, finished });
    return true;
  }

  /** The solution at a time within the last step, as accurate as the step itself. */
  interpolant(time = this.progress.time): Interpolant<V> {
    const exact = this.history.levels.find((level) => level.time === time);
    return exact ? { levels: [exact], weights: [1] } : this.history.around(time, this.progress.order + 1);
  }

  save(): Snapshot {
    return {
      progress: { ...this.progress },
      levels: this.history.save(),
      policy: this.policy.save(),
      scheme: this.scheme.save?.(),
    };
  }

  /** In place of `start`. */
  restore(snapshot: Snapshot): void {
    Object.assign(this.progress, snapshot.progress);
    this.progress.finished = this.progress.time >= this.stepping.end * (1 - 1e-12);
    this.history.restore(snapshot.levels as Snapshot[]);
    this.policy.restore(snapshot.policy as Snapshot);
    this.scheme.restore?.(snapshot.scheme as Snapshot);
  }
}

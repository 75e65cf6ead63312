import { coefficients, type Form, type Operator } from "../../kernel/fem.ts";
import type { Snapshot } from "../../time/snapshot.ts";

/** Past this ratio of the shifts, old factors are not worth a try. */
const SHIFT_RATIO = 1.35;

/**
 * Decides when factors are too stale. It counts sweeps and never seconds, so that a run repeats exactly.
 *
 * The cost of a step since the last factorization, that one included, is least if the next comes when a step starts
 * to cost more than the mean.
 */
export class Renewal {
  private state = { spent: 0, solves: 0, recent: 0, rate: 1, shift: 0 };

  /** `cost` is that of a factorization, in sweeps. */
  constructor(readonly cost: number) {}

  isDue(factored: Form, { form, wind }: Operator): boolean {
    const now = coefficients(form);
    if (!wind && coefficients(factored).every((value, i) => value === now[i])) return false;
    const ratio = (form.shift ?? 0) / (factored.shift ?? 0);
    if (!(ratio < SHIFT_RATIO && ratio > 1 / SHIFT_RATIO)) return true;
    const { spent, solves, recent } = this.state;
    return recent * solves > spent + this.cost;
  }

  renewed(): void {
    this.state = { spent: 0, solves: 0, recent: 0, rate: 1, shift: 0 };
  }

  /** The contraction to expect of a first sweep. It grows while no second sweep confirms it. */
  expectRate(shift: number): number {
    const { state } = this;
    state.rate = Math.min(1, 1.5 * state.rate + (shift === state.shift ? 0 : Math.abs(1 - state.shift / shift)));
    state.shift = shift;
    return state.rate;
  }

  observeRate(rate: number, shift: number): void {
    Object.assign(this.state, { rate, shift });
  }

  solved(sweeps: number): void {
    const { state } = this;
    state.spent += sweeps;
    state.recent = state.solves++ === 0 ? sweeps : 0.7 * state.recent + 0.3 * sweeps;
  }

  save(): Snapshot {
    return { ...this.state };
  }

  restore(snapshot: Snapshot): void {
    Object.assign(this.state, snapshot);
  }
}

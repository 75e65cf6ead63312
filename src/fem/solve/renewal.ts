import { coefficients, type Form, type Operator } from "../../kernel/fem.ts";
import type { Snapshot } from "../../time/snapshot.ts";

/** Past this ratio of the shifts, old factors are not worth a try. */
const SHIFT_RATIO = 1.35;

const FRESH = { spent: 0, solves: 0, recent: 0, rate: 1, shift: 0, drift: 0 };

/** How the matrix of a solve differs from the factored one. `drift` is the distance between their winds. */
export interface Staleness {
  shift: number;
  drift: number;
}

/**
 * Decides when factors are too stale. It counts sweeps and never seconds, so that a run repeats exactly.
 *
 * The cost of a step since the last factorization, that one included, is least if the next comes when a step starts
 * to cost more than the mean.
 */
export class Renewal {
  private state = { ...FRESH };

  /** `cost` is that of a factorization, in sweeps. */
  constructor(readonly cost: number) {}

  isDue(factored: Form, { form, wind }: Operator): boolean {
    const now = coefficients(form);
    if (!wind && coefficients(factored).every((value, i) => Math.abs(value - now[i]) <= 1e-7 * value)) return false;
    const ratio = (form.shift ?? 0) / (factored.shift ?? 0);
    if (!(ratio < SHIFT_RATIO && ratio > 1 / SHIFT_RATIO)) return true;
    const { spent, solves, recent } = this.state;
    return recent * solves > spent + this.cost;
  }

  renewed(): void {
    this.state = { ...FRESH };
  }

  /** The contraction to expect of a first sweep. It grows while no second sweep confirms it. */
  expectRate({ shift, drift }: Staleness): number {
    const { state } = this;
    const growth = Math.max(1.5, drift / state.drift || 0);
    const mismatch = shift === state.shift ? 0 : Math.abs(1 - state.shift / shift);
    this.observeRate(growth * state.rate + mismatch, { shift, drift });
    return state.rate;
  }

  observeRate(rate: number, staleness: Staleness): void {
    Object.assign(this.state, staleness, { rate: rate < 1 ? Math.max(rate, 1e-8) : 1 });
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

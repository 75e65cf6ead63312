import type { SquaredNorms } from "../../kernel/fem.ts";
import type { Doubles } from "../../kernel/kernel.ts";
import { dot } from "../../numerics/dense.ts";
import type { Potential } from "../boundary/potential.ts";
import type { Model } from "../model.ts";
import type { Sample } from "../space/sampler.ts";

/** A solution to be measured. What several measures share is found once. */
export class State {
  private integrals?: SquaredNorms;
  private readonly isEmac: boolean;
  /** The part of the pressure that the solution leaves out. */
  readonly knownPressure: Potential;
  /** And so is this, which the resistances behind all outlets build up. */
  readonly level: number;
  private meanHead?: number;

  constructor(
    private readonly model: Model,
    readonly solution: Doubles,
    readonly time: number,
    /** The time derivative is massCoefficient · u + historyTerm. */
    readonly derivative: { massCoefficient: number; historyTerm?: Doubles } = { massCoefficient: 0 },
  ) {
    model.updateCoefficients(time, solution);
    this.isEmac = model.theCase.convectionForm === "emac";
    // Found now, since a kernel call may detach the views that a measure holds.
    this.knownPressure = model.loads.knownPressure(time);
    this.level = model.outlets.level(solution);
    if (this.isEmac && model.constraints.isClosed) {
      this.meanHead = this.squares.velocity / (2 * model.space.volume);
    }
  }

  get squares(): SquaredNorms {
    this.integrals ??= this.model.space.cells.squaredNorms(this.solution);
    return this.integrals;
  }

  /** Whether `pressure` adds nothing to the solution's. */
  get hasTruePressure(): boolean {
    return !this.isEmac && this.level === 0 && !this.model.loads.hasKnownPressure;
  }

  /** What the true pressure has more than the solution's: EMAC solves for p − |u|²/2. */
  head(velocity: ArrayLike<number>): number {
    return this.isEmac ? dot(velocity, velocity) / 2 - (this.meanHead ?? 0) : 0;
  }

  /** The true pressure, from the solution at a position. */
  pressure(sample: Pick<Sample, "pressure" | "velocity">, position: ArrayLike<number>): number {
    return sample.pressure + this.head(sample.velocity) + this.knownPressure(position) + this.level;
  }
}

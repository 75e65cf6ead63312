import type { Form } from "../../kernel/fem.ts";
import type { Doubles } from "../../kernel/kernel.ts";
import { ABSOLUTE_SHARE } from "../../time/policy.ts";
import type { Goal, SolverSetting } from "./equation.ts";

/** Relative to the solution, a correction of this size is round-off. */
const ROUND_OFF = 3e-15;
/** Corrections that stop shrinking within this factor of round-off have converged. */
export const STAGNATION = 1e5;

/** The norm of algebraic errors. A pressure counts as the velocity that it would cause across the domain. */
export class ErrorNorm {
  readonly metric: Doubles;

  constructor(private readonly setting: SolverSetting) {
    const { kernel, size, lumpedMass } = setting.space;
    this.metric = kernel.doubles(size);
    kernel.combine(this.metric, [1], [lumpedMass]);
  }

  adaptTo({ shift = 0, viscosity = 0, gradDiv = 0 }: Form, speed: number): void {
    const { length, lumpedMass, pressureStart, size } = this.setting.space;
    const weight = (shift * length + (viscosity + gradDiv) / length + speed) ** -2;
    const [metric, mass] = [this.metric.view, lumpedMass.view];
    for (let i = pressureStart; i < size; i++) metric[i] = weight * mass[i];
  }

  of(vector: Doubles): number {
    return Math.sqrt(this.setting.space.kernel.squaredNorm(this.metric, [1], [vector]));
  }

  /** The error that may be left, and that of round-off, for a first guess with that error. */
  limits(guess: Doubles, error: number, { accuracy, reduction }: Goal): { allowed: number; noise: number } {
    const { space, speed } = this.setting;
    const floor = ABSOLUTE_SHARE * speed() * Math.sqrt(space.volume);
    const noise = ROUND_OFF * (this.of(guess) + floor + error);
    const allowed = Math.min(accuracy * (space.norm([1], [guess]) + floor), reduction * error);
    return { allowed: Math.max(allowed, noise), noise };
  }
}

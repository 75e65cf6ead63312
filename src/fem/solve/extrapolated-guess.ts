import type { Doubles } from "../../kernel/kernel.ts";
import { solveDense } from "../../numerics/dense.ts";
import type { Snapshot } from "../../time/snapshot.ts";
import type { TaylorHood } from "../space/taylor-hood.ts";

/** How many earlier changes a guess combines. */
const DEPTH = 4;
/** A rule that left more than this fraction of the last change is not used. */
const WORST_FIT = 0.5;

/**
 * Over equal steps, the change that a solve makes to its guess varies smoothly. So the combination of earlier changes
 * that best gives the last one, moved on by a step, predicts most of the next, at the price of a few inner products.
 */
export class ExtrapolatedGuess {
  /** Newest first. */
  private readonly changes: Doubles[] = [];
  private readonly spare: Doubles[] = [];
  private massCoefficient = 0;

  constructor(private readonly space: TaylorHood) {}

  /** Remembers the guess and adds the expected change to it. Returns the norm of that change. */
  improve(guess: Doubles, massCoefficient: number): number {
    const { space, changes, spare } = this;
    if (!(Math.abs(massCoefficient - this.massCoefficient) < 1e-7 * massCoefficient)) spare.push(...changes.splice(0));
    this.massCoefficient = massCoefficient;
    const weights = this.fit();
    spare.push(...changes.splice(DEPTH));
    if (spare.length === 0) spare.push(space.kernel.doubles(space.size));
    space.kernel.combine(spare[0], [1], [guess]);
    if (weights.length === 0) return 0;
    const used = changes.slice(0, weights.length);
    space.kernel.combine(guess, [1, ...weights], [guess, ...used]);
    return space.norm(weights, used);
  }

  /** Takes the solution that came of the last guess. */
  record(solution: Doubles): void {
    const guess = this.spare.shift() as Doubles;
    this.space.kernel.combine(guess, [1, -1], [solution, guess]);
    this.changes.unshift(guess);
  }

  save(): Snapshot {
    const changes = Object.fromEntries(this.changes.map((change, age) => [age, this.space.export(change)]));
    return { massCoefficient: this.massCoefficient, changes };
  }

  restore(snapshot: Snapshot): void {
    const { space, changes } = this;
    this.massCoefficient = snapshot.massCoefficient as number;
    this.spare.push(...changes.splice(0));
    for (const values of Object.values(snapshot.changes as Snapshot)) {
      changes.push(space.kernel.doubles(space.size));
      space.import(changes[changes.length - 1], values as Float64Array);
    }
  }

  release(): void {
    this.space.kernel.release(...this.changes, ...this.spare);
  }

  /** Least squares, or no weights if they fit badly. */
  private fit(): number[] {
    const { space, changes } = this;
    const [last, ...earlier] = changes;
    if (earlier.length === 0) return [];
    const inner = (a: Doubles, b: Doubles): number => space.kernel.innerProduct(space.velocityMass, a, b);
    const gram = earlier.map((a, i) => earlier.map((b, j) => inner(a, b) * (i === j ? 1 + 1e-10 : 1)));
    if (!gram.every((row, i) => row[i] > 0)) return [];
    const weights = solveDense(
      gram,
      earlier.map((change) => inner(change, last)),
    );
    return space.norm([-1, ...weights], changes) < WORST_FIT * space.norm([1], [last]) ? weights : [];
  }
}

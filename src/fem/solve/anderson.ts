import type { Doubles, Kernel } from "../../kernel/kernel.ts";
import { solveDense } from "../../numerics/dense.ts";

const DEPTH = 6;

interface Sweep {
  correction: Doubles;
  /** The iterate plus its correction. */
  image: Doubles;
}

/** Anderson acceleration of x ← x + f(x): the next iterate mixes the last images so that their f is least. */
export class Anderson {
  /** Oldest first. */
  private readonly sweeps: Sweep[] = [];
  private readonly spare: Sweep[] = [];
  /** The lower triangle of the corrections' inner products. */
  private gram: number[][] = [];

  constructor(
    private readonly kernel: Kernel,
    private readonly metric: Doubles,
  ) {}

  restart(): void {
    this.spare.push(...this.sweeps.splice(0));
    this.gram = [];
  }

  /** Where the next correction is to be written. */
  nextCorrection(): Doubles {
    if (this.sweeps.length === DEPTH) {
      this.spare.push(...this.sweeps.splice(0, 1));
      this.gram = this.gram.slice(1).map((row) => row.slice(1));
    }
    const create = (): Doubles => this.kernel.doubles(this.metric.length);
    if (this.spare.length === 0) this.spare.push({ correction: create(), image: create() });
    return this.spare[this.spare.length - 1].correction;
  }

  /** Takes that correction, of that norm, and moves the iterate. Returns the norm of the mixed correction. */
  advance(iterate: Doubles, norm: number): number {
    const { kernel, sweeps, gram } = this;
    const sweep = this.spare.pop() as Sweep;
    gram.push([...sweeps.map((old) => kernel.innerProduct(this.metric, old.correction, sweep.correction)), norm ** 2]);
    sweeps.push(sweep);
    kernel.combine(sweep.image, [1, 1], [iterate, sweep.correction]);

    const norms = gram.map((row, i) => Math.sqrt(row[i]));
    const cosine = (i: number, j: number): number => gram[Math.max(i, j)][Math.min(i, j)] / (norms[i] * norms[j]);
    const cosines = norms.map((_, i) => norms.map((_, j) => cosine(i, j) + (i === j ? 1e-8 : 0)));
    const inverses = norms.map((own) => norm / own);
    const shares = solveDense(cosines, inverses).map((share, i) => share * inverses[i]);
    const total = shares.reduce((sum, share) => sum + share);
    kernel.combine(
      iterate,
      shares.map((share) => share / total),
      sweeps.map(({ image }) => image),
    );
    return norm / Math.sqrt(total);
  }

  /** Goes back to the iterate before the last advance, plus a share of its correction. */
  retreat(iterate: Doubles, share: number): void {
    const { image, correction } = this.sweeps[this.sweeps.length - 1];
    this.kernel.combine(iterate, [1, share - 1], [image, correction]);
  }

  release(): void {
    this.restart();
    for (const { correction, image } of this.spare.splice(0)) this.kernel.release(correction, image);
  }
}

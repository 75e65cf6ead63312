import { interpolationWeights } from "./coefficients.ts";
import type { Level, VectorSpace } from "./scheme.ts";
import type { Snapshot } from "./snapshot.ts";

export interface Interpolant<V> {
  levels: Level<V>[];
  weights: number[];
}

export const timesOf = (levels: readonly { time: number }[]): number[] => levels.map((level) => level.time);
export const vectorsOf = <V>(levels: readonly Level<V>[]): V[] => levels.map((level) => level.vector);

/** The polynomial through all of `levels`, at one time. */
export function interpolant<V>(levels: Level<V>[], time: number): Interpolant<V> {
  return { levels, weights: interpolationWeights(timesOf(levels), time) };
}

/** The accepted levels, newest first. Vectors are used again, so that a step allocates none. */
export class History<V> {
  levels: Level<V>[] = [];
  private readonly spare: V[] = [];

  constructor(private readonly space: VectorSpace<V>) {}

  newLevel(time: number): Level<V> {
    return { time, vector: this.spare.pop() ?? this.space.create(), scalars: [] };
  }

  accept(level: Level<V>): void {
    this.levels.unshift(level);
  }

  discard(level: Level<V>): void {
    this.spare.push(level.vector);
  }

  keep(wanted: (age: number) => boolean): void {
    for (const level of this.levels.filter((_, age) => !wanted(age))) this.discard(level);
    this.levels = this.levels.filter((_, age) => wanted(age));
  }

  /** Interpolates with the `count` successive levels nearest to `time`. */
  around(time: number, count: number): Interpolant<V> {
    const newer = this.levels.filter((level) => level.time > time).length;
    const first = Math.max(0, Math.min(newer - Math.floor(count / 2), this.levels.length - count));
    return interpolant(this.levels.slice(first, first + count), time);
  }

  save(): Snapshot[] {
    return this.levels.map(({ time, vector, scalars }) => ({
      time,
      scalars: [...scalars],
      vector: this.space.export(vector),
    }));
  }

  restore(saved: Snapshot[]): void {
    this.keep(() => false);
    this.levels = saved.map(({ time, scalars, vector }) => {
      const level = this.newLevel(time as number);
      level.scalars = [...(scalars as number[])];
      this.space.import(level.vector, vector as Float64Array);
      return level;
    });
  }
}

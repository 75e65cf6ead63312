/** The processes that share one run. All of them must make the same calls in the same order. */
export interface Ranks {
  readonly rank: number;
  readonly count: number;
  /** How many share this one's memory. */
  readonly onThisMachine: number;
  sum(value: number): number;
  /** In place. */
  sums<Values extends number[] | Float64Array>(values: Values): Values;
  max(value: number): number;
  any(holds: boolean): boolean;
  /** Each rank's value, which must survive JSON. */
  all<Value>(value: Value): Value[];
  /** Each rank's array on rank 0, and none on the others. */
  gather<Values extends Int32Array | Float64Array>(values: Values): Values[];
  /** Each rank's array, on every rank. */
  share<Values extends Int32Array | Float64Array>(values: Values): Values[];
  /** If the task throws on any rank, it throws the same on all, so that none is left waiting. */
  collective<Result>(task: () => Result): Result;
  collectiveAsync<Result>(task: () => Promise<Result>): Promise<Result>;
}

export const ALONE: Ranks = {
  rank: 0,
  count: 1,
  onThisMachine: 1,
  sum: (value) => value,
  sums: (values) => values,
  max: (value) => value,
  any: (holds) => holds,
  all: (value) => [value],
  gather: (values) => [values],
  share: (values) => [values],
  collective: (task) => task(),
  collectiveAsync: (task) => task(),
};

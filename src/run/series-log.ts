import type { Series } from "../output/results.ts";

const FIRST_CAPACITY = 256;

/** The growing table of a run: t, step, order, then the monitors. */
export class SeriesLog {
  readonly names: readonly string[];
  length = 0;
  private storage: Float64Array[];

  constructor(private readonly monitors: readonly string[]) {
    this.names = ["t", "step", "order", ...monitors];
    this.storage = this.names.map(() => new Float64Array(0));
  }

  /** In place. */
  get columns(): Float64Array[] {
    return this.storage.map((column) => column.subarray(0, this.length));
  }

  get lastRow(): number[] {
    return this.storage.map((column) => column[this.length - 1]);
  }

  add(row: readonly number[]): void {
    if (this.length === this.storage[0].length) {
      this.storage = this.storage.map((column) => {
        const longer = new Float64Array(Math.max(FIRST_CAPACITY, 2 * column.length));
        longer.set(column);
        return longer;
      });
    }
    for (let j = 0; j < row.length; j++) this.storage[j][this.length] = row[j];
    this.length++;
  }

  restore(columns: Float64Array[]): void {
    this.storage = columns;
    this.length = columns[0].length;
  }

  byName<Value>(values: readonly Value[]): Record<string, Value> {
    // Unlike an assignment, this makes `__proto__` an ordinary key.
    return Object.fromEntries(this.monitors.map((name, j) => [name, values[j]]));
  }

  copy(): Series {
    const [t, step, order, ...monitors] = this.columns.map((column) => column.slice());
    return { t, step, order, monitors: this.byName(monitors) };
  }
}

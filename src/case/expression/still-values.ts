/** Values that one expression may keep for one array of points: 64 MB. */
const MOST_VALUES = 2 ** 23;

export interface Kept {
  /** For each block of points in turn, a run of each part. */
  values: Float64Array;
  filled: boolean;
}

function sameNumbers(a: Float64Array, b: Float64Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** Room for the parts of an expression that do not change in time, at points that come again in each step. */
export class StillValues {
  private readonly known = new WeakMap<Float64Array, "once" | "changing" | (Kept & { points: Float64Array })>();

  /** Undefined where keeping `size` values would not pay. */
  at(points: Float64Array, size: number): Kept | undefined {
    if (size === 0 || size + points.length > MOST_VALUES) return undefined;
    let state = this.known.get(points);
    if (state === undefined) state = "once";
    else if (state === "once") state = { values: new Float64Array(size), filled: false, points: points.slice() };
    else if (state === "changing" || state.values.length !== size || !sameNumbers(state.points, points))
      state = "changing";
    this.known.set(points, state);
    return typeof state === "string" ? undefined : state;
  }
}

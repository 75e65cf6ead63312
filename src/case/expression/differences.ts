import type { Variable } from "../case.ts";
import { type PointFunction, VARIABLES } from "./term.ts";

/** Central weights of f(s + kh) ∓ f(s − kh) for k = 1, 2, 3, for the first and the second derivative. */
const SIXTH_ORDER = [
  [3 / 4, -3 / 20, 1 / 60],
  [3 / 2, -3 / 20, 1 / 90],
];
const FOURTH_ORDER = [
  [2 / 3, -1 / 12, 0],
  [4 / 3, -1 / 12, 0],
];
const FIRST_STEP = 2 ** -8;
const SHRINK = 4;
const TRIES = 16;
/** When the two orders agree to this, the sixth is right to about 1e-10. */
const AGREEMENT = 1e-7;

/** The first or second derivative of `along` at s. Its scale is unknown, so the step shrinks until it is resolved. */
function difference(along: (s: number) => number, s: number, order: number): number {
  const centre = along(s);
  let fallback = Number.NaN;
  let step = FIRST_STEP * 2 ** Math.floor(Math.log2(Math.max(1, Math.abs(s))));
  for (let tries = 0; tries < TRIES; tries++, step /= SHRINK) {
    let sixth = 0;
    let fourth = 0;
    let variation = 0;
    for (let k = 1; k <= 3; k++) {
      const ahead = along(s + k * step) - centre;
      const behind = along(s - k * step) - centre;
      const pair = order === 1 ? ahead - behind : ahead + behind;
      sixth += SIXTH_ORDER[order - 1][k - 1] * pair;
      fourth += FOURTH_ORDER[order - 1][k - 1] * pair;
      variation = Math.max(variation, Math.abs(pair));
    }
    const estimate = sixth / step ** order;
    const roundOff = 16 * Number.EPSILON * Math.abs(centre);
    if (Math.abs(sixth - fourth) <= AGREEMENT * variation + roundOff) return estimate;
    if (!Number.isFinite(fallback)) fallback = estimate;
  }
  return fallback;
}

/** The derivative of a user's function by each of `variables` in turn. */
export function byDifferences(f: PointFunction, variables: readonly Variable[]): PointFunction {
  if (variables.length === 0) return f;
  const order = variables[0] === variables[1] ? 2 : 1;
  const axis = VARIABLES.indexOf(variables[0]);
  const derivative: PointFunction = (x, y, z, t) => {
    const along = (s: number) => f(axis === 0 ? s : x, axis === 1 ? s : y, axis === 2 ? s : z, axis === 3 ? s : t);
    return difference(along, [x, y, z, t][axis], order);
  };
  return byDifferences(derivative, variables.slice(order));
}

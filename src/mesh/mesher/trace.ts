// Follows a parametric curve closely enough to know its length, its curvature and its corners.
import { InputError } from "../../errors.ts";
import {
  DEGREE,
  distance,
  distanceToSegment,
  line,
  type Path,
  type Point,
  polylineLength,
  showPoint,
  turn,
} from "./plane.ts";

/** A path without corners. */
export interface Trace {
  at: Path;
  /** Values of u from 0 to 1, between which the path is nearly straight, and the points there. */
  knots: number[];
  points: Point[];
  length: number;
  curved: boolean;
}

const MAX_TURN = 4 * DEGREE;
const MAX_KNOTS = 200_000;
/** A prime, so that a periodic curve cannot hide between the first samples. */
const FIRST_INTERVALS = 127;

export function straightTrace(a: Point, b: Point): Trace {
  return { at: line(a, b), knots: [0, 1], points: [a, b], length: distance(a, b), curved: false };
}

function bendsAt(points: Point[], i: number): boolean {
  return i > 0 && i < points.length - 1 && Math.abs(turn(points[i - 1], points[i], points[i + 1])) > MAX_TURN;
}

/** Halves the intervals beside each sharp turn, down to the length `tiny`. */
function follow(at: Path, tiny: number, key: string): Trace {
  let knots = Array.from({ length: FIRST_INTERVALS + 1 }, (_, i) => i / FIRST_INTERVALS);
  let points = knots.map(at);
  for (;;) {
    const finer = { knots: [0], points: [points[0]] };
    for (let i = 1; i < knots.length; i++) {
      const length = distance(points[i - 1], points[i]);
      if (length > tiny && (bendsAt(points, i - 1) || bendsAt(points, i))) {
        if (knots[i] - knots[i - 1] > 1e-15) {
          finer.knots.push((knots[i - 1] + knots[i]) / 2);
          finer.points.push(at((knots[i - 1] + knots[i]) / 2));
        } else if (length > 1e4 * tiny) {
          throw new InputError({
            key,
            message: `the curve jumps from ${showPoint(points[i - 1])} to ${showPoint(points[i])}`,
          });
        }
      }
      finer.knots.push(knots[i]);
      finer.points.push(points[i]);
    }
    if (finer.knots.length === knots.length) return { at, knots, points, length: polylineLength(points), curved: true };
    if (finer.knots.length > MAX_KNOTS)
      throw new InputError({ key, message: "the curve winds too often to be meshed" });
    ({ knots, points } = finer);
  }
}

function straighten(trace: Trace, tiny: number): Trace {
  const { points } = trace;
  const chord = straightTrace(points[0], points[points.length - 1]);
  const straight = points.every((point) => distanceToSegment(point, chord.points[0], chord.points[1]) <= tiny);
  return straight ? chord : trace;
}

/** Cuts a path at its corners: the turns that stay sharp down to the length `tiny`. */
export function traceCurve(at: Path, tiny: number, key: string): Trace[] {
  const whole = follow(at, tiny, key);
  const { knots, points } = whole;
  const cuts = [0];
  let travelled = 0;
  let lastCut = 0;
  for (let i = 1; i < points.length - 1; i++) {
    travelled += distance(points[i - 1], points[i]);
    if (bendsAt(points, i) && Math.min(travelled - lastCut, whole.length - travelled) > 1e4 * tiny) {
      cuts.push(knots[i]);
      lastCut = travelled;
    }
  }
  if (cuts.length === 1) return [straighten(whole, tiny)];
  return cuts.map((from, i) => {
    const to = cuts[i + 1] ?? 1;
    return straighten(
      follow((u) => at((1 - u) * from + u * to), tiny, key),
      4 * tiny,
    );
  });
}

/** For each interval between knots, the greater of the curvatures at its ends. */
export function curvatures({ points }: Trace): number[] {
  const atKnots = points.map((point, i) => {
    if (i === 0 || i === points.length - 1) return 0;
    const [before, after] = [points[i - 1], points[i + 1]];
    return (2 * Math.abs(turn(before, point, after))) / (distance(before, point) + distance(point, after)) || 0;
  });
  return atKnots.slice(1).map((curvature, i) => Math.max(curvature, atKnots[i]));
}

import type * as z from "zod/mini";
import type { Shape, Side } from "../case.ts";
import { childKey, type Problems } from "../problems.ts";
import type * as schema from "../schema/domain.ts";

type ShapeDraft = z.output<typeof schema.shape>;
type SideDraft = z.output<typeof schema.side>;

const RECTANGLE_SIDES = ["bottom", "right", "top", "left"] as const;
const CURVE_SAMPLES = 64;

export function checkCorners({ from, to }: { from: number[]; to: number[] }, key: string, problems: Problems): void {
  if (to.every((value, axis) => value > from[axis])) return;
  problems.add(
    `${key}.to`,
    `expected each coordinate to be greater than in "from", [${from.join(", ")}], but received [${to.join(", ")}].`,
  );
}

/** A side takes from its shape what it does not say itself. */
function sideOf(own: SideDraft | undefined, shape: ShapeDraft, defaultName: string): Side {
  const { name = shape.name ?? defaultName, size = shape.size } = typeof own === "string" ? { name: own } : (own ?? {});
  return size === undefined ? { name } : { name, size };
}

/** The last corner may repeat the first. */
function openPolygon(points: number[][]): number[][] {
  return points.length > 3 && points[0].every((x, axis) => x === points[points.length - 1][axis])
    ? points.slice(0, -1)
    : points;
}

/** `name` is for the sides that the user leaves unnamed. */
export function buildShape(shape: ShapeDraft, name: string, key: string, problems: Problems): Shape {
  if ("circle" in shape) return { kind: "circle", ...shape.circle, side: sideOf(undefined, shape, name) };
  if ("rectangle" in shape) {
    checkCorners(shape.rectangle, `${key}.rectangle`, problems);
    const sides = RECTANGLE_SIDES.map((position, i) => {
      const own = Array.isArray(shape.sides) ? shape.sides[i] : shape.sides?.[position];
      return sideOf(own, shape, name === "outline" ? position : name);
    });
    return { kind: "rectangle", ...shape.rectangle, sides };
  }
  if ("polygon" in shape) {
    const points = openPolygon(shape.polygon);
    if (shape.sides && shape.sides.length !== points.length) {
      problems.add(
        `${key}.sides`,
        `expected ${points.length} sides, one after each corner, but received ${shape.sides.length}.`,
      );
    }
    return { kind: "polygon", points, sides: points.map((_, i) => sideOf(shape.sides?.[i], shape, name)) };
  }
  const pieces = [shape.curve].flat().map(({ x, y, from = 0, to = 1, ...own }, i) => {
    const pieceKey = Array.isArray(shape.curve) ? childKey(`${key}.curve`, i) : `${key}.curve`;
    if (from === to) problems.add(`${pieceKey}.to`, `"from" and "to" are both ${to}, so the curve has no length.`);
    return { x, y, from, to, side: sideOf(own, shape, name) };
  });
  return { kind: "curve", pieces };
}

function pointsOn(shape: Shape): number[][] {
  if (shape.kind === "rectangle") return [shape.from, shape.to];
  if (shape.kind === "polygon") return shape.points;
  if (shape.kind === "circle") return [-1, 1].map((sign) => shape.centre.map((x) => x + sign * shape.radius));
  const samples = Math.ceil(CURVE_SAMPLES / shape.pieces.length);
  return shape.pieces.flatMap(({ x, y, from, to }) =>
    Array.from({ length: samples }, (_, i) => [x, y].map((f) => f.at(0, 0, 0, from + ((to - from) * i) / samples))),
  );
}

/** About a thousand triangles fill the bounding box. */
export function defaultSize(outline: Shape): number {
  const points = pointsOn(outline);
  const extent = (axis: number) => {
    const sorted = points.map((point) => point[axis]).sort((a, b) => a - b);
    return sorted[sorted.length - 1] - sorted[0];
  };
  // The mesher says what is wrong with an outline that has no area.
  return Math.sqrt(extent(0) * extent(1)) / 20 || 1;
}

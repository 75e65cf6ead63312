// From the shapes of a case to closed loops of smooth pieces.
import type { Shape, Side } from "../../case/case.ts";
import { InputError } from "../../errors.ts";
import { distance, type Path, type Point, polygonArea, showPoint, spread } from "./plane.ts";
import { straightTrace, type Trace, traceCurve } from "./trace.ts";

export interface Loop {
  key: string;
  /** In order, with the fluid on their left. */
  pieces: (Trace & { side: Side })[];
}

interface Stretch {
  side: Side;
  at: Path;
  curved: boolean;
}

type CurvePiece = Extract<Shape, { kind: "curve" }>["pieces"][number];

/** The widest gap between a curve's pieces that is closed silently, as a fraction of the curve's extent. */
const MAX_GAP = 1e-5;

function samples(stretches: Stretch[]): Point[] {
  return stretches.flatMap(({ at, curved }) => (curved ? Array.from({ length: 101 }, (_, i) => at(i / 101)) : [at(0)]));
}

function polygon(points: number[][], sides: Side[]): Stretch[] {
  return points.map(([x, y], i) => {
    const [nextX, nextY] = points[(i + 1) % points.length];
    return { side: sides[i], at: straightTrace([x, y], [nextX, nextY]).at, curved: false };
  });
}

function curvePath({ x, y, from, to }: CurvePiece): Path {
  return (u) => {
    const t = Math.min(Math.max((1 - u) * from + u * to, Math.min(from, to)), Math.max(from, to));
    const point: Point = [x.at(0, 0, 0, t), y.at(0, 0, 0, t)];
    const broken = point.findIndex((value) => !Number.isFinite(value));
    if (broken >= 0)
      throw new InputError({ key: [x, y][broken].key, message: `the value at t = ${t} is ${point[broken]}` });
    return point;
  };
}

/** Shifts each piece's end, by round-off as a rule, onto the next one's start. */
function close(stretches: Stretch[], key: string): Stretch[] {
  const { extent } = spread(samples(stretches));
  return stretches.map((stretch, i) => {
    const next = (i + 1) % stretches.length;
    const [end, start] = [stretch.at(1), stretches[next].at(0)];
    if (distance(end, start) > MAX_GAP * extent) {
      const [ends, starts] = [end, start].map((point) => showPoint(point, 1e-12 * extent));
      const gap =
        stretches.length === 1
          ? `it ends at ${ends} but starts at ${starts}`
          : `piece ${i + 1} ends at ${ends} but piece ${next + 1} starts at ${starts}`;
      throw new InputError({ key, message: `the curve is not closed: ${gap}. Change the range of t, or add a piece` });
    }
    const at: Path = (u) => {
      if (u === 1) return start;
      const [x, y] = stretch.at(u);
      return [x + u * (start[0] - end[0]), y + u * (start[1] - end[1])];
    };
    return { ...stretch, at };
  });
}

function stretchesOf(shape: Shape, key: string): Stretch[] {
  switch (shape.kind) {
    case "rectangle": {
      const [[left, right], [bottom, top]] = [0, 1].map((axis) =>
        [shape.from[axis], shape.to[axis]].sort((a, b) => a - b),
      );
      // biome-ignore format: four corners
      return polygon([[left, bottom], [right, bottom], [right, top], [left, top]], shape.sides);
    }
    case "polygon":
      return polygon(shape.points, shape.sides);
    case "circle": {
      const { centre, radius, side } = shape;
      const at: Path = (u) => [
        centre[0] + radius * Math.cos(2 * Math.PI * (u % 1)),
        centre[1] + radius * Math.sin(2 * Math.PI * (u % 1)),
      ];
      return [{ side, at, curved: true }];
    }
    case "curve":
      return close(
        shape.pieces.map((piece) => ({ side: piece.side, at: curvePath(piece), curved: true })),
        key,
      );
  }
}

export function traceLoop(shape: Shape, key: string, isHole: boolean): Loop {
  let stretches = stretchesOf(shape, key);
  const points = samples(stretches);
  const { extent, magnitude } = spread(points);
  if (!(extent > 0)) throw new InputError({ key, message: "the shape encloses no area" });
  if (!(extent > 1e-30 && magnitude < 1e30 && extent > 1e-9 * magnitude)) {
    const message = `a shape ${extent.toPrecision(3)} across, at ${showPoint(points[0])}, cannot be meshed in double precision. Move it to the origin, or change the unit of length`;
    throw new InputError({ key, message });
  }
  if (polygonArea(points) > 0 === isHole) {
    stretches = stretches.map((stretch) => ({ ...stretch, at: (u: number) => stretch.at(1 - u) })).reverse();
  }
  const tiny = Math.max(1e-9 * extent, 1e-13 * magnitude);
  const pieces = stretches.flatMap(({ side, at, curved }) =>
    (curved ? traceCurve(at, tiny, key) : [straightTrace(at(0), at(1))]).map((trace) => ({ ...trace, side })),
  );
  // People often repeat a polygon's first point at its end.
  return { key, pieces: pieces.filter(({ length }) => length > 10 * tiny) };
}

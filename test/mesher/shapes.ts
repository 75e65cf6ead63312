// Shapes for the mesher, and measurements of a mesh that owe nothing to the product's own.
import type { Shape } from "../../src/case/case.ts";
import type { Mesh } from "../../src/mesh/mesh.ts";
import { meshOutline } from "../../src/mesh/mesher/mesher.ts";

export const TURN = 2 * Math.PI;

export const rectangle = (from, to, sizes = []): Shape => ({
  kind: "rectangle",
  from,
  to,
  sides: ["bottom", "right", "top", "left"].map((name, i) => ({ name, size: sizes[i] })),
});
export const circle = (centre, radius, size?, name = "circle"): Shape => ({
  kind: "circle",
  centre,
  radius,
  side: { name, size },
});
export const polygon = (points, size?): Shape => ({
  kind: "polygon",
  points,
  sides: points.map((_, i) => ({ name: `side${i}`, size })),
});

/** Each piece is [t => [x, y], from, to, size]. */
export function curve(...pieces): Shape {
  const field = (path, axis) => ({ key: `curve.${"xy"[axis]}`, at: (_x, _y, _z, t) => path(t)[axis] });
  return {
    kind: "curve",
    pieces: pieces.map(([path, from, to, size]) => ({
      x: field(path, 0),
      y: field(path, 1),
      from,
      to,
      side: { name: "curve", size },
    })),
  };
}

export const mesh = (outline, holes, size, growth = 0.2): Mesh =>
  meshOutline({ kind: "outline", outline, holes, size, growth });

export const node = ({ nodes }: Mesh, index) => [nodes[2 * index], nodes[2 * index + 1]];
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const cross = (o, a, b) => (a[0] - o[0]) * (b[1] - o[1]) - (a[1] - o[1]) * (b[0] - o[0]);

export const triangles = (m: Mesh) =>
  Array.from({ length: m.cellCount }, (_, cell) => [0, 1, 2].map((k) => node(m, m.cells[3 * cell + k])));

/** In degrees, at each corner of a polygon that runs anticlockwise. */
export const angles = (points) =>
  points.map((at, i) => {
    const [before, after] = [points.at(i - 1), points[(i + 1) % points.length]];
    const dot = (after[0] - at[0]) * (before[0] - at[0]) + (after[1] - at[1]) * (before[1] - at[1]);
    return ((Math.atan2(cross(at, after, before), dot) * 180) / Math.PI + 360) % 360;
  });

/** Each cell's smallest angle, in rising order. */
export const smallestAngles = (m: Mesh) =>
  triangles(m)
    .map((corners) => Math.min(...angles(corners)))
    .sort((a, b) => a - b);

/** The start, the middle and the end of each facet of a boundary, or of the whole exterior. */
export function facets(m: Mesh, name?) {
  const chosen = name === undefined ? m.exterior : m.boundaries.find((boundary) => boundary.name === name).facets;
  return Array.from(chosen, (facet) => {
    const [cell, edge] = [facet >> 2, ((facet & 3) + 1) % 3];
    const [a, b] = [edge, (edge + 1) % 3].map((k) => node(m, m.cells[3 * cell + k]));
    return [a, m.edgeNodes ? node(m, m.edgeNodes[3 * cell + edge]) : [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], b];
  });
}

export const facetLengths = (m: Mesh, name) => facets(m, name).map(([a, , b]) => distance(a, b));

/** A parabola's segment has 4/3 of the area of its inscribed triangle. */
export const area = (m: Mesh) =>
  sum(triangles(m).map(([a, b, c]) => cross(a, b, c) / 2)) +
  sum(facets(m).map(([a, middle, b]) => (2 / 3) * cross(a, middle, b)));

const thickness = (x) =>
  0.6 * (0.2969 * Math.sqrt(x) - 0.126 * x - 0.3516 * x ** 2 + 0.2843 * x ** 3 - 0.1036 * x ** 4);

/** NACA 0012 with a sharp trailing edge. */
export const naca = (size?) => curve([(x) => [x, thickness(x)], 1, 0, size], [(x) => [x, -thickness(x)], 0, 1, size]);

/** A cambered aerofoil that ends in a cusp at (2, 0). */
export const joukowski = (size?, shift = [-0.1, 0.15]) =>
  curve([
    (t) => {
      const radius = Math.hypot(1 - shift[0], shift[1]);
      const angle = t - Math.atan2(shift[1], 1 - shift[0]);
      const [x, y] = [shift[0] + radius * Math.cos(angle), shift[1] + radius * Math.sin(angle)];
      return [x + x / (x * x + y * y), y - y / (x * x + y * y)];
    },
    0,
    TURN,
    size,
  ]);

// The cells of an earlier run's state from which one rank's nodes take their values.
import type { Case } from "../case/case.ts";
import type { MeshState } from "../case/types/state.ts";
import { lattice } from "../mesh/geometry/simplex.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { range } from "../mesh/topology/list.ts";
import { Renumbering } from "./partition.ts";

/** A part is searched in up to 2 to this power runs of its cells, which are compact since they follow a Hilbert curve. */
const HALVINGS = 8;
/** A cell's polynomials serve no further from its first vertex than this many times its furthest node. */
const REACH = 2;

/** A ball that holds the cells from `first` to `end`, with room for their curves. */
function ballAround(
  { dimension, nodes, cells }: Mesh,
  first: number,
  end: number,
): { centre: number[]; radius: number } {
  const vertices = cells.subarray(first * (dimension + 1), end * (dimension + 1));
  const spans = Array.from({ length: dimension }, (_, axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (const vertex of vertices) {
      low = Math.min(low, nodes[vertex * dimension + axis]);
      high = Math.max(high, nodes[vertex * dimension + axis]);
    }
    return [low, high];
  });
  const diagonal = Math.hypot(...spans.map(([low, high]) => high - low));
  return { centre: spans.map(([low, high]) => (low + high) / 2), radius: 0.6 * diagonal };
}

/** Every cell that holds a point of the part, or is the nearest to one that lies outside them all. */
function cellsNear({ dimension, degree, points, cells }: MeshState, part: Mesh): Int32Array {
  const perCell = lattice(dimension, degree).length;
  const all = range(cells.length / perCell);
  const distance = (point: number, to: ArrayLike<number>, at = 0): number => {
    let square = 0;
    for (let axis = 0; axis < dimension; axis++) square += (points[point * dimension + axis] - to[at + axis]) ** 2;
    return Math.sqrt(square);
  };
  const reaches = new Float64Array(all.length);
  cells.forEach((point, at) => {
    const cell = Math.floor(at / perCell);
    reaches[cell] = Math.max(reaches[cell], REACH * distance(point, points, cells[cell * perCell] * dimension));
  });
  const isNear = new Uint8Array(all.length);
  const search = (candidates: Int32Array, first: number, end: number, halvings: number): void => {
    const { centre, radius } = ballAround(part, first, end);
    const away = (cell: number): number => distance(cells[cell * perCell], centre);
    // No point of the ball is further than nearest + radius from the earlier mesh.
    const nearest = candidates.reduce((least, cell) => Math.min(least, away(cell)), Infinity);
    const near = candidates.filter((cell) => away(cell) - reaches[cell] <= nearest + 2 * radius);
    if (halvings === 0 || end - first < 2) for (const cell of near) isNear[cell] = 1;
    else {
      search(near, first, (first + end) >> 1, halvings - 1);
      search(near, (first + end) >> 1, end, halvings - 1);
    }
  };
  search(all, 0, part.cellCount, HALVINGS);
  return all.filter((cell) => isNear[cell]);
}

/** Has the same values at all points of the part. */
export function stateNear(state: MeshState, part: Mesh): MeshState {
  const { dimension, degree, points, velocity, pressure, scalars = {}, globals } = state;
  const kept = new Renumbering(points.length / dimension);
  const cells = kept.rows(state.cells, lattice(dimension, degree).length, cellsNear(state, part));
  return {
    kind: "mesh",
    dimension,
    degree,
    globals,
    cells,
    points: kept.values(points, dimension),
    velocity: kept.values(velocity, dimension),
    pressure: pressure && kept.values(pressure, 1),
    scalars: Object.fromEntries(Object.entries(scalars).map(([name, values]) => [name, kept.values(values, 1)])),
  };
}

/** The case, with no more of any earlier state than the part needs. */
export function withStateNear(theCase: Case, part: Mesh): Case {
  const { initial } = theCase;
  if (initial.kind !== "state" || initial.state?.kind !== "mesh") return theCase;
  return { ...theCase, initial: { ...initial, state: stateNear(initial.state, part) } };
}

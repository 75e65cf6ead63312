// Cells of any size and degree, taken from the exact maps. Refinement thus follows the true curves.
import type { RawMesh } from "../construction/raw.ts";
import { EDGES, lattice } from "../geometry/simplex.ts";
import { matchParts } from "../topology/connectivity.ts";
import { next, triangleOf } from "../topology/half-edges.ts";
import { List } from "../topology/list.ts";
import type { ExactCells } from "./exact-cells.ts";

/** The corners of a triangle's n² children, in steps towards its vertices 1 and 2. */
export function* children(n: number): Generator<number[][]> {
  for (let j = 0; j < n; j++) {
    for (let i = 0; i + j < n; i++) {
      yield [
        [i, j],
        [i + 1, j],
        [i, j + 1],
      ];
      if (i + j + 1 < n)
        yield [
          [i + 1, j],
          [i + 1, j + 1],
          [i, j + 1],
        ];
    }
  }
}

/**
 * Each edge is cut into n. The children of cell c are n² in a row, from c n² on. If only some are `chosen`, in rising
 * order, the result has those and no boundaries.
 */
export function sampleCells(
  { nodes: coarse, cells, maps, boundaries }: ExactCells,
  n: number,
  degree: number,
  chosen?: Int32Array,
): RawMesh {
  const vertexCount = coarse.length / 2;
  const [nodes, fine, curved] = [new List(Float64Array), new List(Int32Array), new List(Int32Array)];
  const slots = maps.size > 0 ? lattice(2, degree).slice(3) : [];
  const first = matchParts(cells, 3, EDGES[2], vertexCount);
  const edgeStarts = new Int32Array(first.length);
  const local = new Int32Array((n + 1) ** 2);
  const pattern = [...children(n)];
  const isTagged = new Uint8Array(vertexCount);
  for (const { vertices } of boundaries) for (const vertex of vertices) isTagged[vertex] = 1;
  const taggedEdges = new Map<number, number>();
  const add = (cell: number, i: number, j: number, steps: number): number => {
    const at = (k: number, axis: number): number => coarse[2 * cells[3 * cell + k] + axis];
    const lambda = [(steps - i - j) / steps, i / steps, j / steps];
    // Counting from a vertex of the edge keeps the points of a side y = H at exactly that y.
    const base = lambda[0] > 0 ? 0 : 1;
    const straight = (axis: number): number =>
      lambda.reduce((sum, weight, k) => sum + weight * (at(k, axis) - at(base, axis)), 0) + at(base, axis);
    nodes.append(maps.get(cell)?.(lambda) ?? [straight(0), straight(1)]);
    return nodes.length / 2 - 1;
  };
  const placeOn = (edge: number, step: number): [number, number] =>
    edge % 3 === 0 ? [step, 0] : edge % 3 === 1 ? [n - step, step] : [0, n - step];
  /** The node at `step` along a half-edge. An edge's first cell places its nodes, whichever cells are chosen. */
  const along = (edge: number, step: number): number => {
    if (step === 0 || step === n) return cells[step === 0 ? edge : next(edge)];
    const own = first[edge];
    if (edgeStarts[own] === 0) {
      edgeStarts[own] = nodes.length / 2;
      for (let inner = 1; inner < n; inner++) add(triangleOf(own), ...placeOn(own, inner), n);
    }
    return edgeStarts[own] - 1 + (cells[edge] === cells[own] ? step : n - step);
  };
  const enter = (cell: number): void => {
    for (let edge = 3 * cell; edge < 3 * cell + 3; edge++) {
      if (isTagged[cells[edge]]) taggedEdges.set(cells[edge] * vertexCount + cells[next(edge)], edge);
      for (let step = 0; step < n; step++) {
        const [i, j] = placeOn(edge, step);
        local[i + (n + 1) * j] = along(edge, step);
      }
    }
    for (let j = 1; j < n; j++) for (let i = 1; i + j < n; i++) local[i + (n + 1) * j] = add(cell, i, j, n);
  };
  nodes.append(coarse);
  const total = (cells.length / 3) * n * n;
  const count = chosen?.length ?? total;
  for (let place = 0, entered = -1; place < count; place++) {
    const index = chosen?.[place] ?? place;
    const [cell, child] = [Math.floor(index / (n * n)), pattern[index % (n * n)]];
    if (cell !== entered) enter(cell);
    entered = cell;
    for (const [i, j] of child) fine.push(local[i + (n + 1) * j]);
    const isCurved = maps.has(cell);
    for (const weights of slots) {
      const steps = (axis: number): number => weights.reduce((sum, weight, k) => sum + weight * child[k][axis], 0);
      curved.push(isCurved ? add(cell, steps(0), steps(1), n * degree) : -1);
    }
  }
  const divided = (vertices: Int32Array): Int32Array =>
    new Int32Array(n * vertices.length).map((_, i) => {
      const [a, b] = vertices.subarray(2 * Math.floor(i / (2 * n)));
      const edge = taggedEdges.get(a * vertexCount + b) ?? taggedEdges.get(b * vertexCount + a);
      return along(edge as number, ((i % (2 * n)) + 1) >> 1);
    });
  return {
    dimension: 2,
    nodes: nodes.view(),
    cells: fine.view(),
    degree,
    curvedNodes: maps.size > 0 ? curved.view() : undefined,
    boundaries: (count < total ? [] : boundaries).map((boundary) => ({
      ...boundary,
      vertices: divided(boundary.vertices),
    })),
    mendsAll: true,
  };
}

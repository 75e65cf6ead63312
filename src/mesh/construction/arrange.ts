// Putting raw cells in their final order and orientation.

import { CENTRE, jacobian, mapPoint, squaredDistance, straightened } from "../geometry/cell-map.ts";
import { determinant } from "../geometry/matrix.ts";
import { EDGES } from "../geometry/simplex.ts";
import type { Dimension } from "../mesh.ts";
import { curveOrder } from "../topology/ordering.ts";
import { formatPoint } from "../wording.ts";
import { COUNTED_FROM_ONE, cellError, type RawMesh, renumberedSource, type Source } from "./raw.ts";

/** Straight, positively oriented cells along a space-filling curve, with vertices numbered by first use. */
export interface Arrangement {
  dimension: Dimension;
  vertexCount: number;
  cellCount: number;
  nodes: Float64Array;
  cells: Int32Array;
  /** The raw index of each cell. */
  rawCells: Int32Array;
  /** 1 for each cell whose vertices 1 and 2 were swapped. */
  turned: Uint8Array;
  /** The vertex of each raw node, or -1. */
  vertexOf: Int32Array;
  source: Source;
}

export type CellOrder = Pick<Arrangement, "rawCells" | "turned">;

/** A cell is flat if its height is below this fraction of its length, or within the round-off of its coordinates. */
const FLATNESS = 1e-12;

function centres({ dimension, nodes, cells }: RawMesh, chosen: Int32Array): Float64Array {
  const sums = new Float64Array(chosen.length * dimension);
  for (let i = 0; i < chosen.length; i++) {
    for (let corner = 0; corner <= dimension; corner++) {
      const at = cells[chosen[i] * (dimension + 1) + corner] * dimension;
      for (let axis = 0; axis < dimension; axis++) sums[i * dimension + axis] += nodes[at + axis];
    }
  }
  return sums;
}

function isFlat({ dimension, nodes, cells }: RawMesh, cell: number, volume: number): boolean {
  const base = cell * (dimension + 1);
  const edges = EDGES[dimension];
  let longest = 0;
  let shortest = Infinity;
  for (let edge = 0; edge < edges.length; edge++) {
    const square = squaredDistance(nodes, dimension, cells[base + edges[edge][0]], cells[base + edges[edge][1]]);
    if (square > longest) longest = square;
    if (square < shortest) shortest = square;
  }
  let reach = 0;
  for (let axis = 0; axis < dimension; axis++) reach += Math.abs(nodes[cells[base] * dimension + axis]);
  const height = Math.abs(volume) / Math.sqrt(dimension === 2 ? longest : longest * shortest);
  return !(shortest > 0 && height > FLATNESS * Math.sqrt(longest) + 4 * Number.EPSILON * reach);
}

/** 1 for each cell that turns the wrong way. Refuses a flat one. */
function findTurned(raw: RawMesh, rawCells: Int32Array): Uint8Array {
  const { dimension, cells } = raw;
  const straight = straightened(raw);
  const turned = new Uint8Array(rawCells.length);
  const matrix: number[] = [];
  for (let i = 0; i < rawCells.length; i++) {
    const cell = rawCells[i];
    const volume = determinant(jacobian(straight, cell, CENTRE[dimension], matrix), dimension);
    if (volume < 0) turned[i] = 1;
    if (!isFlat(raw, cell, volume)) continue;
    const source = raw.source ?? COUNTED_FROM_ONE;
    const corners = [...cells.subarray(cell * (dimension + 1), (cell + 1) * (dimension + 1))];
    const numbers = corners.map((node) => source.nodeNumber(node)).join(", ");
    const place = formatPoint(mapPoint(straight, cell, CENTRE[dimension]));
    const lie = dimension === 2 ? "on one line" : "in one plane";
    throw cellError(source, cell, `is flat: its nodes ${numbers} lie ${lie}, near ${place}`);
  }
  return turned;
}

export function arrange(raw: RawMesh, chosen: Int32Array): Arrangement {
  const { dimension } = raw;
  const corners = dimension + 1;
  const cellCount = chosen.length;
  const rawCells = curveOrder(centres(raw, chosen), dimension);
  for (let cell = 0; cell < cellCount; cell++) rawCells[cell] = chosen[rawCells[cell]];
  const turned = findTurned(raw, rawCells);

  const cells = new Int32Array(cellCount * corners);
  const vertexOf = new Int32Array(raw.nodes.length / dimension).fill(-1);
  const rawNodes = new Int32Array(vertexOf.length);
  let vertexCount = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    for (let corner = 0; corner < corners; corner++) {
      const swapped = turned[cell] && (corner === 1 || corner === 2) ? 3 - corner : corner;
      const node = raw.cells[rawCells[cell] * corners + swapped];
      if (vertexOf[node] < 0) {
        rawNodes[vertexCount] = node;
        vertexOf[node] = vertexCount++;
      }
      cells[cell * corners + corner] = vertexOf[node];
    }
  }
  const nodes = gather(raw.nodes, dimension, rawNodes.subarray(0, vertexCount));
  const source = renumberedSource(raw.source ?? COUNTED_FROM_ONE, rawCells, rawNodes);
  return { dimension, vertexCount, cellCount, nodes, cells, rawCells, turned, vertexOf, source };
}

function gather(points: Float64Array, dimension: number, indices: Int32Array): Float64Array {
  const gathered = new Float64Array(indices.length * dimension);
  for (let i = 0; i < indices.length; i++) {
    for (let axis = 0; axis < dimension; axis++) gathered[i * dimension + axis] = points[indices[i] * dimension + axis];
  }
  return gathered;
}

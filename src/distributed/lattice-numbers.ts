// Numbers for the nodes of a refined mesh that follow from the unrefined one, so that ranks agree on them unasked.
import { separateAtWalls, type Topology } from "../mesh/construction/walls.ts";
import { EDGES, FACET_VERTICES, LagrangeBasis } from "../mesh/geometry/simplex.ts";
import { matchParts } from "../mesh/topology/connectivity.ts";
import { type Descent, pointIn } from "./descent.ts";
import { numberDistinct } from "./sorted.ts";

function binomial(n: number, k: number): number {
  let value = 1;
  for (let i = 0; i < k; i++) value = (value * (n - i)) / (i + 1);
  return value;
}

/** The vertices, edges, faces or cells of a mesh. */
interface Simplices {
  count: number;
  /** `perCell` numbers for each cell. */
  numbers: Int32Array;
  perCell: number;
}

/** The points that cut each edge of a mesh into `steps`. */
export interface Lattice {
  count(steps: number): number;
  /** `weights` are the point's coordinates in the cell, times `steps`. */
  numberOf(cell: number, weights: Int32Array, steps: number): number;
}

/** Returns a function that numbers a node of a refined cell, which is given as in `LagrangeBasis.nodes`. */
export function latticeNodes(
  lattice: Lattice,
  descent: Descent,
  degree: number,
): (cell: number, node: readonly number[]) => number {
  const point = new Int32Array(descent.dimension + 1);
  return (cell, node) =>
    lattice.numberOf(descent.ancestors[cell], pointIn(descent, cell, node, point), degree * descent.steps);
}

/** Numbers the vertices of some refined cells from 0. Those that are one point of the lattice are one vertex. */
export function latticeVertices(lattice: Lattice, descent: Descent): Pick<Topology, "cells" | "vertexCount"> {
  const [corners, pointAt] = [new LagrangeBasis(descent.dimension, 1).nodes, latticeNodes(lattice, descent, 1)];
  const { numbers, originals } = numberDistinct(
    new Int32Array(descent.ancestors.length * corners.length).map((_, at) =>
      pointAt(Math.floor(at / corners.length), corners[at % corners.length]),
    ),
  );
  return { cells: numbers, vertexCount: originals.length };
}

export class LatticeNumbers implements Lattice {
  /** By their number of vertices, less one. */
  private readonly simplices: Simplices[];
  /** For each set of a cell's corners, as bits, its place among the cell's simplices of that size. */
  private readonly places: number[] = [];
  private readonly corners = new Int32Array(4);

  /** A point of one of the inner facets `walls` has a number on each side. */
  constructor(
    private readonly mesh: Topology,
    walls: Int32Array = new Int32Array(),
  ) {
    const { dimension, cells, vertexCount } = mesh;
    const all = [0, 1, 2, 3].slice(0, dimension + 1);
    const kinds = [
      all.map((corner) => [corner]),
      EDGES[dimension],
      ...(dimension === 3 ? [FACET_VERTICES[3]] : []),
      [all],
    ];
    this.simplices = kinds.map((parts) => {
      for (const [place, part] of parts.entries()) this.places[part.reduce((bits, i) => bits | (1 << i), 0)] = place;
      const numbers = matchParts(cells, dimension + 1, parts, vertexCount);
      let count = 0;
      for (let i = 0; i < numbers.length; i++) numbers[i] = numbers[i] === i ? count++ : numbers[numbers[i]];
      if (walls.length === 0) return { count, numbers, perCell: parts.length };
      const { separated, originals } = separateAtWalls(mesh, new Set(walls), { parts, numbers, count });
      return { count: originals.length, numbers: separated, perCell: parts.length };
    });
  }

  /** Of the lattice with that many steps along an edge: the nodes inside simplices of fewer than `size` vertices. */
  count(steps: number, size = this.simplices.length + 1): number {
    let count = 0;
    for (let k = 0; k < size - 1; k++) count += this.simplices[k].count * binomial(steps - 1, k);
    return count;
  }

  /** The node of a cell whose barycentric coordinates are `weights` over `steps`. */
  numberOf(cell: number, weights: Int32Array, steps: number): number {
    const { corners, mesh } = this;
    const first = cell * (mesh.dimension + 1);
    let [size, bits] = [0, 0];
    for (let corner = 0; corner <= mesh.dimension; corner++) {
      if (weights[corner] === 0) continue;
      let at = size++;
      for (; at > 0 && mesh.cells[first + corners[at - 1]] > mesh.cells[first + corner]; at--)
        corners[at] = corners[at - 1];
      corners[at] = corner;
      bits |= 1 << corner;
    }
    // In the order of the vertices' numbers, the weights' partial sums are a combination, and this is its rank.
    let rank = 0;
    for (let i = 0, sum = 0; i < size - 1; i++) {
      sum += weights[corners[i]];
      rank += binomial(sum - 1, i + 1);
    }
    const { numbers, perCell } = this.simplices[size - 1];
    return this.count(steps, size) + numbers[cell * perCell + this.places[bits]] * binomial(steps - 1, size - 1) + rank;
  }
}

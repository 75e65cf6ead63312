// Gives some cells of a mesh the children that they would get in the whole.
import { childrenOf, quadratic, rawChildren } from "../mesh/construction/refine.ts";
import type { QuadraticGeometry } from "../mesh/geometry/cell-map.ts";
import { lattice } from "../mesh/geometry/simplex.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { buildChildren, type Children, type Descent, pointIn } from "./descent.ts";
import { type Lattice, LatticeNumbers } from "./lattice-numbers.ts";
import type { Cut } from "./partition.ts";

export interface Refiner {
  lattice: Lattice;
  refine(cut: Cut): Children;
  /** For the centre of a refined facet, the facet of the unrefined mesh in which it lies, or −1. */
  facetAt(ancestor: number, point: Int32Array, steps: number): number;
}

/** `facetAt` for barycentric coordinates. */
export function simplexFacetAt(ancestor: number, point: Int32Array): number {
  const side = point.indexOf(0);
  return side < 0 ? -1 : 4 * ancestor + side;
}

/** Of the raw children. */
function descend(parent: QuadraticGeometry, descent: Descent): Descent {
  const { dimension } = parent;
  const corners = dimension + 1;
  const reference = lattice(dimension, 2);
  const vertices = new Uint16Array(descent.vertices.length << dimension);
  const point = new Int32Array(corners);
  for (let cell = 0, at = 0; cell < descent.ancestors.length; cell++) {
    for (const child of childrenOf(parent, cell))
      for (const node of child)
        for (const value of pointIn(descent, cell, reference[node], point)) vertices[at++] = value;
  }
  const ancestors = new Int32Array(descent.ancestors.length << dimension).map(
    (_, i) => descent.ancestors[i >> dimension],
  );
  return { dimension, ancestors, vertices, steps: 2 * descent.steps };
}

/** Halves the edges within the cells' own maps. `walls` are the facets that will be slit open. */
export function halvingRefiner(source: Mesh, levels: number, walls: Int32Array): Refiner {
  const { dimension } = source;
  const corners = dimension + 1;
  const refine = (cut: Cut): Children => {
    const vertices = new Uint16Array(cut.cells.length * corners * corners).map((_, i) =>
      Number(i % corners === Math.floor(i / corners) % corners),
    );
    // Untangling heeds the groups, and counts only in the whole.
    const mesh = cut.cells.length === source.cellCount ? source : { ...cut.mesh(source), regions: undefined };
    let children: Children = {
      mesh,
      descent: { dimension, ancestors: cut.cells, vertices, steps: 1 },
      isMended: false,
    };
    for (let level = 0; level < levels; level++) {
      const parent = quadratic(children.mesh);
      const next = buildChildren(rawChildren(children.mesh, parent), descend(parent, children.descent));
      children = { ...next, isMended: next.isMended || children.isMended };
    }
    return children;
  };
  return { lattice: new LatticeNumbers(source, walls), refine, facetAt: simplexFacetAt };
}

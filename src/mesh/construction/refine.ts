// Uniform refinement. A cell's children are images of the reference cell's under its own map, so they follow its curves.

import { isCurved, mapPoint, type QuadraticGeometry, shapeDegree, squaredDistance } from "../geometry/cell-map.ts";
import { digitLists } from "../geometry/elements.ts";
import { EDGES, lattice } from "../geometry/simplex.ts";
import type { Dimension, Mesh } from "../mesh.ts";
import { List } from "../topology/list.ts";
import { linkedVertices } from "../topology/periodic.ts";
import { buildMesh } from "./build.ts";
import { withMidpoints } from "./curved.ts";
import type { RawMesh } from "./raw.ts";

// These name a cell's nodes: its vertices, then its mid-edge nodes in the order of EDGES.
const TRIANGLE_CHILDREN = digitLists("035 314 542 345");
/** The corner tetrahedra, then four around one of the inner octahedron's diagonals, whose ends they list first. */
const TETRAHEDRON_CHILDREN = ["4956 4967 4978 4985", "5746 5769 5798 5784", "6845 6859 6897 6874"].map((inner) =>
  digitLists(`${inner} 0467 4158 6529 7893`),
);
/** The nodes of each facet: its vertices, then those of its edges. */
const FACET_NODES: Record<Dimension, number[][]> = {
  2: digitLists("124 205 013"),
  3: digitLists("123598 032796 013487 021654"),
};
const FACET_CHILDREN: Record<Dimension, number[]> = { 2: [0, 2, 2, 1], 3: TRIANGLE_CHILDREN.flat() };

function nodeOf({ dimension, cells, edgeNodes }: QuadraticGeometry, cell: number, local: number): number {
  if (local <= dimension) return cells[cell * (dimension + 1) + local];
  return edgeNodes[cell * EDGES[dimension].length + local - dimension - 1];
}

/** The shortest diagonal keeps tetrahedra from degenerating under repeated refinement. */
export function childrenOf(parent: QuadraticGeometry, cell: number): number[][] {
  if (parent.dimension === 2) return TRIANGLE_CHILDREN;
  let best = TETRAHEDRON_CHILDREN[0];
  let least = Infinity;
  for (const children of TETRAHEDRON_CHILDREN) {
    const square = squaredDistance(
      parent.nodes,
      3,
      nodeOf(parent, cell, children[0][0]),
      nodeOf(parent, cell, children[0][1]),
    );
    if (square >= least * (1 - 1e-9)) continue;
    best = children;
    least = square;
  }
  return best;
}

function splitCells(parent: QuadraticGeometry, cellCount: number): Int32Array {
  const cells = new Int32Array(parent.cells.length * 2 ** parent.dimension);
  for (let cell = 0, at = 0; cell < cellCount; cell++) {
    for (const child of childrenOf(parent, cell)) for (const local of child) cells[at++] = nodeOf(parent, cell, local);
  }
  return cells;
}

/** Adds curved nodes for the children of curved cells. */
function bendChildren(parent: QuadraticGeometry, cellCount: number): Pick<RawMesh, "nodes" | "degree" | "curvedNodes"> {
  const { dimension } = parent;
  const degree = shapeDegree(parent);
  const reference = lattice(dimension, 2);
  const slots = lattice(dimension, degree).slice(dimension + 1);
  const perCell = slots.length * 2 ** dimension;
  const curvedNodes = new Int32Array(cellCount * perCell).fill(-1);
  const nodes = new List(Float64Array);
  const point: number[] = [];
  // For each way to split a cell: its children's distinct nodes in the parent, and which of them each slot has.
  const plans = new Map(
    (dimension === 2 ? [TRIANGLE_CHILDREN] : TETRAHEDRON_CHILDREN).map((children) => {
      const all = children.flatMap((child) =>
        slots.map((weights) =>
          weights.map((_, corner) => weights.reduce((sum, w, k) => sum + w * reference[child[k]][corner], 0)).join(),
        ),
      );
      const distinct = [...new Set(all)];
      const points = distinct.map((steps) => steps.split(",").map((step) => Number(step) / (2 * degree)));
      return [children, { points, picks: all.map((steps) => distinct.indexOf(steps)) }];
    }),
  );
  nodes.append(parent.nodes);
  for (let cell = 0; cell < cellCount; cell++) {
    const plan = isCurved(parent, cell) && plans.get(childrenOf(parent, cell));
    if (!plan) continue;
    const first = nodes.length / dimension;
    for (const barycentric of plan.points) nodes.append(mapPoint(parent, cell, barycentric, point));
    for (let i = 0; i < perCell; i++) curvedNodes[cell * perCell + i] = first + plan.picks[i];
  }
  return { nodes: nodes.view(), degree, curvedNodes };
}

function splitFacets(parent: QuadraticGeometry, facets: Int32Array): Int32Array {
  const { dimension } = parent;
  const pattern = FACET_CHILDREN[dimension];
  const vertices = new Int32Array(facets.length * pattern.length);
  let at = 0;
  for (const facet of facets) {
    for (const node of pattern) vertices[at++] = nodeOf(parent, facet >> 2, FACET_NODES[dimension][facet & 3][node]);
  }
  return vertices;
}

function splitPeriodic(parent: QuadraticGeometry, { periodic }: Mesh): RawMesh["periodic"] {
  if (!periodic) return undefined;
  const facets = Int32Array.from([...periodic.from, ...periodic.to]);
  return { nodes: splitFacets(parent, facets), pairs: linkedVertices(parent, periodic) };
}

function childCells(cells: Int32Array, dimension: Dimension): Int32Array {
  const children = 2 ** dimension;
  return new Int32Array(cells.length * children).map((_, i) => cells[i >> dimension] * children + (i % children));
}

export function quadratic(mesh: Mesh): QuadraticGeometry {
  const { edgeNodes } = mesh;
  return edgeNodes ? { ...mesh, edgeNodes } : withMidpoints(mesh);
}

export function rawChildren(mesh: Mesh, parent: QuadraticGeometry): RawMesh {
  const { dimension, cellCount, edgeNodes } = mesh;
  const groups = [...mesh.boundaries, ...(mesh.interfaces ?? [])];
  return {
    dimension,
    ...(edgeNodes ? bendChildren(parent, cellCount) : { nodes: parent.nodes }),
    cells: splitCells(parent, cellCount),
    boundaries: groups.map(({ name, number, facets }) => ({
      name,
      ...(number !== undefined && { number }),
      vertices: splitFacets(parent, facets),
    })),
    regions: mesh.regions?.map((region) => ({ ...region, cells: childCells(region.cells, dimension) })),
    periodic: splitPeriodic(parent, mesh),
    mendsAll: true,
  };
}

/** Halves every edge: four triangles or eight tetrahedra for each cell. */
export function refineMesh(mesh: Mesh): Mesh {
  return buildMesh(rawChildren(mesh, quadratic(mesh)));
}

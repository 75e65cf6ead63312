// The cells of a refined mesh that have a facet on its boundary. They are few, so every rank gets all of them, and
// settles the boundary conditions on them as a serial run does on the whole mesh, with the same faults on every rank.
import type { Ranks } from "../kernel/ranks.ts";
import { lattice } from "../mesh/geometry/simplex.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { List, range, union } from "../mesh/topology/list.ts";
import { declaredPairs, linkedVertices } from "../mesh/topology/periodic.ts";
import { type Children, type Descent, descentOf, pointIn } from "./descent.ts";
import { latticeVertices } from "./lattice-numbers.ts";
import type { Refiner } from "./refiner.ts";

/** Facets of refined cells in rising order, and the facet of the unrefined mesh in which each lies. */
export interface Facets {
  facets: Int32Array;
  parents: Int32Array;
}

export interface Rind {
  /** Straight cells, in an order that does not depend on the ranks. Its interfaces and regions are empty. */
  mesh: Mesh;
  descent: Descent;
  /** For each facet of the exterior, the one of the unrefined mesh in which it lies. */
  parents: Int32Array;
  /** For each cell its number in this rank's part, or −1. */
  ownCells: Int32Array;
}

/** The facets of refined cells that lie on the boundary of the unrefined mesh. */
export function boundaryFacets(coarse: Mesh, refiner: Refiner, descent: Descent): Facets {
  const { dimension, ancestors, steps } = descent;
  const isExterior = new Uint8Array(4 * coarse.cellCount);
  for (const facet of coarse.exterior) isExterior[facet] = 1;
  const centres = lattice(dimension, 1).map((vertex) => vertex.map((share) => 1 - share));
  const [facets, parents] = [new List(Int32Array), new List(Int32Array)];
  const point = new Int32Array(dimension + 1);
  for (let cell = 0; cell < ancestors.length; cell++) {
    for (let side = 0; side <= dimension; side++) {
      const parent = refiner.facetAt(ancestors[cell], pointIn(descent, cell, centres[side], point), dimension * steps);
      if (parent < 0 || !isExterior[parent]) continue;
      facets.push(4 * cell + side);
      parents.push(parent);
    }
  }
  return { facets: facets.view().slice(), parents: parents.view().slice() };
}

/** Those that lie in some facets of the unrefined mesh. */
export function facetsWithin({ facets, parents }: Facets, ofCoarse: Iterable<number>): Int32Array {
  const wanted = new Set(ofCoarse);
  return facets.filter((_, i) => wanted.has(parents[i]));
}

function joined<Values extends Int32Array | Float64Array>(
  pieces: Values[],
  Type: new (length: number) => Values,
): Values {
  const all = new List(Type);
  all.reserve(pieces.reduce((sum, piece) => sum + piece.length, 0));
  for (const piece of pieces) all.append(piece);
  return all.view();
}

/** The rind's cells of all ranks in turn, with the coordinates of each one's vertices. */
function shareCells(
  { mesh, descent }: Children,
  ranks: Pick<Ranks, "rank" | "share">,
): Pick<Rind, "descent" | "ownCells"> & { points: Float64Array } {
  const { dimension, nodes } = mesh;
  const corners = dimension + 1;
  const cells = union([mesh.exterior.map((facet) => facet >> 2)]);
  const own = descentOf(descent, cells);
  const points = new Float64Array(cells.length * corners * dimension).map((_, i) => {
    const at = Math.floor(i / dimension);
    return nodes[mesh.cells[cells[Math.floor(at / corners)] * corners + (at % corners)] * dimension + (i % dimension)];
  });
  const ancestors = ranks.share(own.ancestors);
  return {
    descent: {
      ...descent,
      ancestors: joined(ancestors, Int32Array),
      vertices: Uint16Array.from(joined(ranks.share(Int32Array.from(own.vertices)), Int32Array)),
    },
    ownCells: joined(
      ancestors.map((piece, rank) => (rank === ranks.rank ? cells : piece.map(() => -1))),
      Int32Array,
    ),
    points: joined(ranks.share(points), Float64Array),
  };
}

/** By their ancestors, and then by their places in those. */
function fixedOrder({ dimension, ancestors, vertices }: Descent): Int32Array {
  const width = (dimension + 1) ** 2;
  return range(ancestors.length).sort((a, b) => {
    let difference = ancestors[a] - ancestors[b];
    for (let i = 0; difference === 0 && i < width; i++) difference = vertices[a * width + i] - vertices[b * width + i];
    return difference;
  });
}

/** The children of the pairs that the mesh file declares. */
function declaredChildren(coarse: Mesh, mesh: Mesh, surface: Facets): Mesh["periodic"] {
  if (!coarse.periodic) return undefined;
  const exterior = facetsWithin(surface, union([coarse.periodic.from, coarse.periodic.to]));
  const all = range(mesh.vertexCount);
  const links = { nodes: all, pairs: linkedVertices(coarse, coarse.periodic) };
  return declaredPairs({ ...mesh, exterior }, coarse.nodes, links, all);
}

/** All ranks must call it. The exterior of `own` must leave out the facets between ranks. */
export function shareRind(coarse: Mesh, refiner: Refiner, own: Children, ranks: Pick<Ranks, "rank" | "share">): Rind {
  const { dimension } = coarse;
  const corners = dimension + 1;
  const shared = shareCells(own, ranks);
  const order = fixedOrder(shared.descent);
  const descent = descentOf(shared.descent, order);
  const { cells, vertexCount } = latticeVertices(refiner.lattice, descent);
  const nodes = new Float64Array(vertexCount * dimension);
  cells.forEach((vertex, at) => {
    const from = (order[Math.floor(at / corners)] * corners + (at % corners)) * dimension;
    for (let axis = 0; axis < dimension; axis++) nodes[vertex * dimension + axis] = shared.points[from + axis];
  });
  const surface = boundaryFacets(coarse, refiner, descent);
  const none = new Int32Array();
  const mesh: Mesh = {
    dimension,
    vertexCount,
    cellCount: order.length,
    nodes,
    cells,
    exterior: surface.facets,
    boundaries: coarse.boundaries.map((group) => ({ ...group, facets: facetsWithin(surface, group.facets) })),
    interfaces: coarse.interfaces?.map((group) => ({
      ...group,
      facets: none,
      count: group.count * descent.steps ** (dimension - 1),
    })),
    regions: coarse.regions?.map((region) => ({ ...region, cells: none })),
  };
  mesh.periodic = declaredChildren(coarse, mesh, surface);
  return { mesh, descent, parents: surface.parents, ownCells: order.map((cell) => shared.ownCells[cell]) };
}

// Pairing boundary facets that a translation joins.

import type { RawPeriodicity } from "../construction/raw.ts";
import { type Geometry, nodePoint } from "../geometry/cell-map.ts";
import {
  distance,
  dot,
  facetCentre,
  facetCorners,
  facetNormal,
  facetSize,
  facetSpan,
  facetTree,
  norm,
  subtract,
} from "../geometry/facets.ts";
import type { Mesh, PeriodicPairs } from "../mesh.ts";
import { formatPoint } from "../wording.ts";
import { facetVertex } from "./connectivity.ts";

/** How far a vertex may lie from its partner's image, as a fraction of the facet's shortest edge. */
const TOLERANCE = 1e-3;
/** A lattice in three dimensions has 13 translations between neighbours, up to sign. */
const MOST_TRANSLATIONS = 64;

/** The vertices of `facet` that lie at `images`, if all do. */
function verticesAt(mesh: Geometry, facet: number, images: number[][], tolerance: number): number[] | undefined {
  const corners = facetCorners(mesh, facet);
  const vertices = [];
  for (const image of images) {
    const corner = corners.findIndex((point) => distance(point, image) <= tolerance);
    if (corner < 0) return undefined;
    vertices.push(facetVertex(mesh, facet, corner));
  }
  return vertices;
}

/** Pairs facets of `from` with those of `to` that face their images. Each facet is used once; some may be left out. */
function pairFacets(mesh: Geometry, from: Int32Array, to: Int32Array, shifts: number[][]): PeriodicPairs {
  const tree = facetTree(mesh, to, TOLERANCE);
  const pairs = { from: [] as number[], to: [] as number[], vertices: [] as number[] };
  const used = new Set<number>();
  for (const shift of shifts) {
    const moved = (point: number[]): number[] => point.map((value, axis) => value + shift[axis]);
    for (const facet of from) {
      if (used.has(facet)) continue;
      const images = facetCorners(mesh, facet).map(moved);
      const tolerance = TOLERANCE * facetSize(mesh, facet);
      tree.some(moved(facetCentre(mesh, facet)), (item) => {
        const partner = to[item];
        const vertices = !used.has(partner) && verticesAt(mesh, partner, images, tolerance);
        if (!vertices || dot(facetNormal(mesh, facet), facetNormal(mesh, partner)) > 0) return false;
        used.add(facet).add(partner);
        pairs.from.push(facet);
        pairs.to.push(partner);
        pairs.vertices.push(...vertices);
        return true;
      });
    }
  }
  return {
    from: Int32Array.from(pairs.from),
    to: Int32Array.from(pairs.to),
    vertices: Int32Array.from(pairs.vertices),
  };
}

function meanCentre(mesh: Geometry, facets: Int32Array): number[] {
  const centres = Array.from(facets, (facet) => facetCentre(mesh, facet));
  return centres[0].map((_, axis) => centres.reduce((sum, centre) => sum + centre[axis], 0) / facets.length);
}

/** Pairs two whole boundaries, or says why they do not match. */
export function pairSides(mesh: Geometry, from: Int32Array, to: Int32Array): PeriodicPairs | string {
  const remedy = "Their meshes must match: in Gmsh, use Periodic Curve or Periodic Surface";
  if (from.length !== to.length) return `they have ${from.length} and ${to.length} facets to pair. ${remedy}`;
  if (from.every((facet, i) => facet === to[i])) return "they are the same boundary";
  const pairs = pairFacets(mesh, from, to, [subtract(meanCentre(mesh, to), meanCentre(mesh, from))]);
  if (pairs.from.length === from.length) return pairs;
  const lone = from.find((facet, i) => facet !== pairs.from[i]) ?? from[0];
  return `no translation takes one onto the other; the facet at ${formatPoint(facetCentre(mesh, lone))} has no match. ${remedy}`;
}

/** Pairs facets that lie opposite each other across the box around them. */
export function pairAcrossBox(mesh: Geometry, facets: Int32Array): PeriodicPairs {
  const { from, to } = facetSpan(mesh, facets);
  const shifts = from.map((_, axis) => from.map((low, k) => (k === axis ? to[k] - low : 0)));
  return pairFacets(
    mesh,
    facets,
    facets,
    shifts.filter((shift) => norm(shift) > 0),
  );
}

/** The pairs for which `keep(from, to)` holds. */
export function filterPairs(pairs: PeriodicPairs, keep: (from: number, to: number) => boolean): PeriodicPairs {
  const kept = Uint8Array.from(pairs.from, (from, i) => Number(keep(from, pairs.to[i])));
  const dimension = pairs.vertices.length / pairs.from.length;
  return {
    from: pairs.from.filter((_, i) => kept[i]),
    to: pairs.to.filter((_, i) => kept[i]),
    vertices: pairs.vertices.filter((_, i) => kept[Math.floor(i / dimension)]),
  };
}

/** For each pair of facets, a vertex and its image. */
export function linkedVertices(mesh: Geometry, { from, vertices }: PeriodicPairs): Int32Array {
  const pairs = new Int32Array(2 * from.length);
  for (let i = 0; i < from.length; i++) pairs.set([facetVertex(mesh, from[i], 0), vertices[i * mesh.dimension]], 2 * i);
  return pairs;
}

function distinctShifts(raw: Pick<Mesh, "dimension" | "nodes">, pairs: Int32Array): number[][] {
  const shifts: number[][] = [];
  for (let i = 0; i < pairs.length && shifts.length < MOST_TRANSLATIONS; i += 2) {
    const shift = subtract(nodePoint(raw, pairs[i + 1]), nodePoint(raw, pairs[i]));
    const length = norm(shift);
    if (length > 0 && shifts.every((known) => distance(known, shift) > 1e-7 * length)) shifts.push(shift);
  }
  return shifts;
}

/**
 * The facets that a file's linked nodes pair. They are matched by position, since a link need not list the nodes on
 * its own rim. `vertexOf` gives the mesh's vertex for each raw node, or -1.
 */
export function declaredPairs(
  mesh: Mesh,
  rawNodes: Float64Array,
  { nodes, pairs }: RawPeriodicity,
  vertexOf: Int32Array,
): PeriodicPairs | undefined {
  const { dimension } = mesh;
  const linked = new Uint8Array(mesh.vertexCount);
  for (const node of nodes) if (vertexOf[node] >= 0) linked[vertexOf[node]] = 1;
  const facets = mesh.exterior.filter((facet) => {
    for (let corner = 0; corner < dimension; corner++) if (!linked[facetVertex(mesh, facet, corner)]) return false;
    return true;
  });
  const found = pairFacets(mesh, facets, facets, distinctShifts({ dimension, nodes: rawNodes }, pairs));
  return found.from.length > 0 ? found : undefined;
}

// A rank's cells of a mesh whose refinement was deferred, taken through the steps that a serial run's mesh takes.
import type { Reports } from "../fem/boundary/parts.ts";
import type { Ranks } from "../kernel/ranks.ts";
import { scaleMesh } from "../mesh/construction/scale.ts";
import { onVertices } from "../mesh/construction/walls.ts";
import type { DeferredMesh } from "../mesh/deferred.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { type Children, descentOf, regionsUnder } from "./descent.ts";
import { latticeVertices } from "./lattice-numbers.ts";
import { outlineRefiner, pipeRefiner } from "./mesher-refiners.ts";
import { Cut } from "./partition.ts";
import { halvingRefiner, type Refiner } from "./refiner.ts";
import { boundaryFacets } from "./rind.ts";

export interface Deferral {
  coarse: DeferredMesh;
  /** The facets that were slit open. */
  walls: Int32Array;
  refiner: Refiner;
}

export function deferralOf(coarse: DeferredMesh): Deferral {
  const { source, deferredLevels: levels, sampled } = coarse;
  const outer = new Set(source.exterior);
  const walls = coarse.exterior.filter((facet) => !outer.has(facet));
  const refiner = !sampled
    ? halvingRefiner(source, levels, walls)
    : sampled.pipe
      ? pipeRefiner(source, sampled, sampled.pipe, levels)
      : outlineRefiner(source, sampled, levels, walls);
  return { coarse, walls, refiner };
}

/** Ranks that untangled their parts alone would move the nodes that they share apart. */
function cutFromWhole({ coarse, refiner }: Deferral, cut: Cut): Children {
  const { mesh, descent, isMended } = refiner.refine(Cut.ofAll(coarse));
  const own = new Cut(
    descent.ancestors.map((cell) => Number(cut.has(cell))),
    1,
  );
  return { mesh: own.mesh(mesh), descent: descentOf(descent, own.cells), isMended };
}

/** The lattice tells the two sides of a wall apart, even where a part has no facet of it. */
function slitOpen({ mesh, descent }: Children, { lattice }: Refiner): Mesh {
  const { cells, vertexCount } = latticeVertices(lattice, descent);
  const originals = new Int32Array(vertexCount);
  for (let at = 0; at < cells.length; at++) originals[cells[at]] = mesh.cells[at];
  return onVertices(mesh, cells, originals);
}

/** All ranks must call it. The mesh has no groups of facets, and its exterior leaves out the facets between ranks. */
export function ownCells(
  deferral: Deferral,
  cut: Cut,
  ranks: Pick<Ranks, "count" | "any">,
  reports: Reports,
): Children {
  const { coarse, refiner, walls } = deferral;
  let children = refiner.refine(cut);
  if (ranks.count > 1 && ranks.any(children.isMended)) {
    reports.note("Refining inverts some curved cells, so every rank refines the whole mesh to untangle them.");
    children = cutFromWhole(deferral, cut);
  }
  const { descent } = children;
  let mesh = walls.length > 0 ? slitOpen(children, refiner) : children.mesh;
  if (coarse.scale !== undefined) mesh = scaleMesh(mesh, coarse.scale);
  const regions = regionsUnder(coarse, descent.ancestors);
  const bare = { boundaries: [], interfaces: undefined, periodic: undefined };
  return {
    ...children,
    mesh: { ...mesh, ...bare, regions, exterior: boundaryFacets(coarse, refiner, descent).facets },
  };
}

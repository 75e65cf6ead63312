// A rank's part of a mesh that is divided first and refined then, so that no rank holds all of it.
import type { Case } from "../case/case.ts";
import { closedPieces, type Reports } from "../fem/boundary/parts.ts";
import { cellsToSplit } from "../fem/space/corner-cells.ts";
import { meshIdentity, numberNodes } from "../fem/space/numbering.ts";
import type { Ranks } from "../kernel/ranks.ts";
import { assignBoundaries, type BoundaryAssignment } from "../mesh/boundaries/assign.ts";
import { withAxis } from "../mesh/boundaries/axis.ts";
import { reportIgnoredSurfaces } from "../mesh/boundaries/inner-surfaces.ts";
import { numberedBoundaries } from "../mesh/boundaries/numbers.ts";
import { childNumbers, splitAtCentroids } from "../mesh/construction/split-cells.ts";
import type { DeferredMesh } from "../mesh/deferred.ts";
import { LagrangeBasis } from "../mesh/geometry/simplex.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { UnionFind } from "../mesh/topology/union-find.ts";
import type { Children } from "./descent.ts";
import { type Lattice, latticeNodes } from "./lattice-numbers.ts";
import { NodeNumbers } from "./node-numbers.ts";
import { deferralOf, ownCells } from "./own-cells.ts";
import type { Cut, PartNodes, SettledPart } from "./partition.ts";
import { facetsWithin, type Rind, shareRind } from "./rind.ts";
import { numberDistinct } from "./sorted.ts";

/** A rank's cells, once those that are locked have been split. */
class SplitCells {
  readonly mesh: Mesh;
  private readonly childOf: (cell: number, k: number) => number;
  /** For each child: its parent, that one's place among the locked cells of all ranks, and its corner at the centroid. */
  private readonly children = new Map<number, { parent: number; place: number; centroid: number }>();

  constructor(
    private readonly unsplit: Children,
    private readonly rind: Rind,
    locked: readonly number[],
  ) {
    const { mesh } = unsplit;
    const parents = locked.map((cell) => rind.ownCells[cell]);
    const own = parents.filter((cell) => cell >= 0);
    this.mesh = own.length > 0 ? splitAtCentroids(mesh, own) : mesh;
    this.childOf = childNumbers(mesh, own);
    for (const [place, parent] of parents.entries()) {
      for (let centroid = 0; parent >= 0 && centroid <= mesh.dimension; centroid++)
        this.children.set(this.childOf(parent, centroid), { parent, place, centroid });
    }
  }

  ancestorOf(cell: number): number {
    return this.unsplit.descent.ancestors[this.children.get(cell)?.parent ?? cell];
  }

  facets(ofRind: Int32Array): Int32Array {
    const { ownCells } = this.rind;
    const own = ofRind.filter((facet) => ownCells[facet >> 2] >= 0);
    return own.map((facet) => 4 * this.childOf(ownCells[facet >> 2], facet & 3) + (facet & 3)).sort();
  }

  nodes(basis: LagrangeBasis, lattice: Lattice, inWhole: NodeNumbers): PartNodes {
    const { count, cellNodes } = numberNodes(this.mesh, basis, []);
    const pointAt = latticeNodes(lattice, this.unsplit.descent, basis.degree);
    const wholeNumbers = new Int32Array(count).fill(-1);
    cellNodes.forEach((node, at) => {
      if (wholeNumbers[node] >= 0) return;
      const [cell, shares] = [Math.floor(at / basis.size), basis.nodes[at % basis.size]];
      const child = this.children.get(cell);
      wholeNumbers[node] =
        child && shares[child.centroid] > 0
          ? inWhole.ofInner(child.place, child.centroid, shares)
          : inWhole.ofPoint(pointAt(child?.parent ?? cell, shares));
    });
    // Periodic images become one node.
    const { numbers, originals } = numberDistinct(wholeNumbers);
    return { count: originals.length, cellNodes: cellNodes.map((node) => numbers[node]), originals };
  }
}

/** `closedPieces` for each cell of the unrefined mesh, which has the same pieces. */
function closedCells(
  coarse: Mesh,
  { descent }: Rind,
  { parts, periodic }: BoundaryAssignment,
): (cell: number) => number {
  const ancestorOf = (facet: number): number => descent.ancestors[facet >> 2];
  const vertexOf = (cell: number): number => coarse.cells[cell * (coarse.dimension + 1)];
  const linked = new UnionFind(coarse.vertexCount);
  for (const { from, to } of periodic)
    for (let i = 0; i < from.length; i++) linked.join(vertexOf(ancestorOf(from[i])), vertexOf(ancestorOf(to[i])));
  const { labels, count } = linked.label();
  const closed = closedPieces(
    coarse,
    { count, cellNodes: coarse.cells.map((vertex) => labels[vertex]) },
    parts.map(({ entry, facets }) => ({ entry, facets: facets.map((facet) => 4 * ancestorOf(facet)) })),
  );
  return (cell) => closed[labels[vertexOf(cell)]];
}

/** All ranks must call it. `cut` has cells of `coarse`. */
export function refinedPart(
  theCase: Case,
  coarse: DeferredMesh,
  cut: Cut,
  ranks: Pick<Ranks, "rank" | "count" | "any" | "share">,
  reports: Reports,
): SettledPart {
  const note = (message: string): void => reports.note(message);
  const deferral = deferralOf(coarse);
  const { lattice } = deferral.refiner;
  const own = ownCells(deferral, cut, ranks, reports);
  const rind = shareRind(coarse, deferral.refiner, own, ranks);

  reportIgnoredSurfaces(rind.mesh, theCase, reports);
  const locked = cellsToSplit(rind.mesh, theCase, note);
  const boundaries = withAxis(rind.mesh, theCase, assignBoundaries(rind.mesh, theCase, note), note);
  const walls = facetsWithin({ facets: rind.mesh.exterior, parents: rind.parents }, deferral.walls);

  const cells = new SplitCells(own, rind, locked);
  const bases = [theCase.degree, theCase.degree - 1].map((degree) => new LagrangeBasis(coarse.dimension, degree));
  const numbers = bases.map(
    (basis) => new NodeNumbers(lattice, rind, basis, { periodic: boundaries.periodic, walls, locked }),
  );
  const [velocity, pressure] = bases.map((basis, i) => cells.nodes(basis, lattice, numbers[i]));
  const [closed, pieceOf] = [new Int32Array(pressure.count), closedCells(coarse, rind, boundaries)];
  pressure.cellNodes.forEach((node, at) => {
    closed[node] = pieceOf(cells.ancestorOf(Math.floor(at / bases[1].size)));
  });
  const [nodeCount, pressureCount] = numbers.map(({ count }) => count);
  const identity =
    meshIdentity(coarse, numberNodes(coarse, bases[0], [])) + (numbers[0].isPlain ? "" : `, ${nodeCount} nodes`);
  return {
    settled: { boundaries, numbered: numberedBoundaries(rind.mesh) },
    part: {
      mesh: cells.mesh,
      facets: (ofRind) => cells.facets(ofRind),
      velocity,
      pressure,
      closed,
      whole: { nodeCount, pressureCount, identity, refinedInParts: coarse.deferredLevels },
    },
  };
}

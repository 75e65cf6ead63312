// The numbers that the nodes of one degree have in a whole refined mesh. They are the lattice's, but for the few
// that the rind shows to be otherwise.
import { nodesOnSide, numberNodes } from "../fem/space/numbering.ts";
import type { LagrangeBasis } from "../mesh/geometry/simplex.ts";
import type { PeriodicPairs } from "../mesh/mesh.ts";
import { union } from "../mesh/topology/list.ts";
import { type Lattice, latticeNodes } from "./lattice-numbers.ts";
import type { Rind } from "./rind.ts";
import { countBelow } from "./sorted.ts";

/** Facets and cells of the rind. */
export interface Departures {
  periodic: readonly PeriodicPairs[];
  /** Of no thickness. An edge between two vertices of a wall's free rim is one edge for both sides. */
  walls: Int32Array;
  /** The cells that are split at their centroids. */
  locked: readonly number[];
}

/** For each point of the lattice that is one node with others, the least of them. */
function aliasesOn(
  { mesh }: Rind,
  basis: LagrangeBasis,
  { periodic, walls }: Departures,
  numberAt: ReturnType<typeof latticeNodes>,
): Map<number, number> {
  const aliases = new Map<number, number>();
  const facets = union([walls, ...periodic.flatMap(({ from, to }) => [from, to])]);
  if (facets.length === 0) return aliases;
  const { count, cellNodes } = numberNodes(mesh, basis, periodic);
  const onSide = [0, 1, 2, 3].map((side) => nodesOnSide(basis, side));
  const forEachNode = (visit: (node: number, point: number) => void): void => {
    for (const facet of facets)
      for (const i of onSide[facet & 3])
        visit(cellNodes[(facet >> 2) * basis.size + i], numberAt(facet >> 2, basis.nodes[i]));
  };
  const least = new Float64Array(count).fill(Infinity);
  forEachNode((node, point) => {
    least[node] = Math.min(least[node], point);
  });
  forEachNode((node, point) => {
    if (point !== least[node]) aliases.set(point, least[node]);
  });
  return aliases;
}

/** Names a node inside a split cell by its shares of the cell's own vertices. The rest is the centroid's. */
const innerName = (node: readonly number[], centroid: number): string => node.with(centroid, 0).join();

export class NodeNumbers {
  readonly count: number;
  /** Whether the numbers are just those of the lattice. */
  readonly isPlain: boolean;
  private readonly aliases: Map<number, number>;
  /** The points of the lattice that get no number of their own, in rising order. */
  private readonly skipped: Int32Array;
  private readonly innerNames: string[];
  /** The nodes inside split cells come last. */
  private readonly firstInner: number;

  constructor(lattice: Lattice, rind: Rind, basis: LagrangeBasis, departures: Departures) {
    const { locked } = departures;
    const numberAt = latticeNodes(lattice, rind.descent, basis.degree);
    this.aliases = aliasesOn(rind, basis, departures, numberAt);
    // Only tetrahedra are locked, and up to degree 3 they have no inner node for a split to replace.
    this.skipped = Int32Array.from(this.aliases.keys()).sort();
    const names = basis.nodes.flatMap((node) => node.flatMap((share, k) => (share > 0 ? innerName(node, k) : [])));
    this.innerNames = [...new Set(names)];
    this.firstInner = lattice.count(basis.degree * rind.descent.steps) - this.skipped.length;
    this.count = this.firstInner + locked.length * this.innerNames.length;
    this.isPlain = this.skipped.length + locked.length === 0;
  }

  ofPoint(point: number): number {
    const least = this.aliases.get(point) ?? point;
    return least - countBelow(this.skipped, least);
  }

  /** For a node of the child that has the centroid of `locked[place]` as its corner `centroid`, off the parent's facet. */
  ofInner(place: number, centroid: number, node: readonly number[]): number {
    return this.firstInner + place * this.innerNames.length + this.innerNames.indexOf(innerName(node, centroid));
  }
}

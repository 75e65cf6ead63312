// Cuts a rank's cells out of the whole mesh.
import type { Numbering } from "../fem/space/numbering.ts";
import type { Subdomain } from "../fem/subdomain.ts";
import type { PetscKernel } from "../kernel/petsc.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { bucketed } from "../mesh/topology/connectivity.ts";

/** For each cell from `first` to `end`, those that share a facet with it, by compressed rows. */
function neighbourRows({ dimension, cells, vertexCount }: Mesh, first: number, end: number): [Int32Array, Int32Array] {
  const corners = dimension + 1;
  const { order, ends } = bucketed(cells, vertexCount);
  const start = new Int32Array(end - first + 1);
  const neighbours = new Int32Array((end - first) * corners);
  const hasVertex = (cell: number, vertex: number): boolean => {
    for (let corner = 0; corner < corners; corner++) if (cells[cell * corners + corner] === vertex) return true;
    return false;
  };
  let count = 0;
  for (let cell = first; cell < end; cell++) {
    for (let side = 0; side < corners; side++) {
      const vertex = (i: number): number => cells[cell * corners + ((side + i) % corners)];
      const [a, b, c] = [vertex(1), vertex(2), vertex(dimension)];
      for (let at = a === 0 ? 0 : ends[a - 1]; at < ends[a]; at++) {
        const other = Math.floor(order[at] / corners);
        if (other === cell || !hasVertex(other, b) || !hasVertex(other, c)) continue;
        neighbours[count++] = other;
        break;
      }
    }
    neighbours.subarray(start[cell - first], count).sort();
    start[cell - first + 1] = count;
  }
  return [start, neighbours.subarray(0, count)];
}

/** Below this many cells a rank, runs of the mesh's own order serve, and leave no rank empty. */
const FEW_CELLS = 16;

/** The rank of each cell. */
export function partitionCells(mesh: Mesh, kernel: PetscKernel): Int32Array {
  const { rank, count } = kernel.ranks;
  const { cellCount } = mesh;
  if (count > 1 && cellCount >= FEW_CELLS * count) {
    const [first, end] = [rank, rank + 1].map((index) => Math.floor((index * cellCount) / count));
    const ranks = kernel.partition(...neighbourRows(mesh, first, end), cellCount);
    if (!kernel.ranks.any(!ranks.includes(rank))) return ranks;
  }
  return new Int32Array(cellCount).map((_, cell) => Math.floor((cell * count) / cellCount));
}

/** Numbers some of the nodes afresh, as they are first met. */
export class Renumbering {
  /** For each new number, the old one. */
  readonly originals: number[] = [];
  private readonly numbers: Int32Array;

  constructor(count: number) {
    this.numbers = new Int32Array(count).fill(-1);
  }

  /** The rows of a table of nodes that belong to some cells, in the new numbers. */
  rows(table: Int32Array, width: number, cells: Int32Array): Int32Array {
    const { numbers, originals } = this;
    const rows = new Int32Array(cells.length * width);
    for (let i = 0; i < rows.length; i++) {
      const node = table[cells[Math.floor(i / width)] * width + (i % width)];
      if (numbers[node] < 0) numbers[node] = originals.push(node) - 1;
      rows[i] = numbers[node];
    }
    return rows;
  }

  /** From `width` values for each old node, those of the new ones. */
  values(ofOld: Float64Array, width: number): Float64Array {
    const { originals } = this;
    return new Float64Array(originals.length * width).map(
      (_, i) => ofOld[originals[Math.floor(i / width)] * width + (i % width)],
    );
  }
}

/** With the number that each node has in the whole. */
export interface PartNodes extends Numbering {
  originals: Int32Array;
}

/** One rank's cells. */
export interface Part extends Pick<Subdomain, "mesh" | "closed" | "whole"> {
  velocity: PartNodes;
  pressure: PartNodes;
  /** Its own among some facets of the mesh on which the boundary conditions were settled, in rising order. */
  facets(ofWhole: Int32Array): Int32Array;
}

/** A part, and what was settled on the whole boundary. */
export interface SettledPart {
  part: Part;
  settled: Pick<Subdomain, "boundaries" | "numbered">;
}

/** Some cells of a mesh, in their order. */
export class Cut {
  readonly cells: Int32Array;
  /** For each cell of the whole its place in `cells`, or −1. */
  private readonly places: Int32Array;

  constructor(ranks: Int32Array, rank: number) {
    let count = 0;
    this.places = ranks.map((own) => (own === rank ? count++ : -1));
    this.cells = ranks.map((_, cell) => cell).filter((cell) => ranks[cell] === rank);
  }

  static ofAll({ cellCount }: Mesh): Cut {
    return new Cut(new Int32Array(cellCount), 0);
  }

  has(cell: number): boolean {
    return this.places[cell] >= 0;
  }

  facets(ofWhole: Int32Array): Int32Array {
    const { places } = this;
    return ofWhole.filter((facet) => places[facet >> 2] >= 0).map((facet) => 4 * places[facet >> 2] + (facet & 3));
  }

  part(domain: Subdomain): Part {
    const [velocity, pressure] = [this.numbering(domain.velocity), this.numbering(domain.pressure)];
    const closed = pressure.originals.map((node) => domain.closed[node]);
    const facets = (ofWhole: Int32Array): Int32Array => this.facets(ofWhole);
    return { mesh: this.mesh(domain.mesh), facets, velocity, pressure, closed, whole: domain.whole };
  }

  private numbering({ count, cellNodes }: Numbering): PartNodes {
    const nodes = new Renumbering(count);
    const rows = nodes.rows(cellNodes, cellNodes.length / this.places.length, this.cells);
    return { count: nodes.originals.length, cellNodes: rows, originals: Int32Array.from(nodes.originals) };
  }

  /** Its `exterior` leaves out the facets between ranks. */
  mesh(whole: Mesh): Mesh {
    const { dimension } = whole;
    const points = new Renumbering(whole.nodes.length / dimension);
    const cells = points.rows(whole.cells, dimension + 1, this.cells);
    const vertexCount = points.originals.length;
    const edgeNodes =
      whole.edgeNodes && points.rows(whole.edgeNodes, whole.edgeNodes.length / whole.cellCount, this.cells);
    const nodes = points.values(whole.nodes, dimension);
    const exterior = this.facets(whole.exterior);
    const shape = whole.shape && { ...whole.shape, points: this.rowsOf(whole.shape.points) };
    const regions = whole.regions?.map((region) => ({ ...region, cells: this.own(region.cells) }));
    const cellCount = this.cells.length;
    return { dimension, vertexCount, cellCount, nodes, cells, edgeNodes, shape, regions, exterior, boundaries: [] };
  }

  private own(cellsOfWhole: Int32Array): Int32Array {
    return cellsOfWhole.map((cell) => this.places[cell]).filter((place) => place >= 0);
  }

  private rowsOf(table: Float64Array): Float64Array {
    const width = table.length / this.places.length;
    const rows = new Float64Array(this.cells.length * width);
    for (const [place, cell] of this.cells.entries())
      rows.set(table.subarray(cell * width, (cell + 1) * width), place * width);
    return rows;
  }
}

// Mending cells that their curved sides turn inside out, as in a thin layer of which only the wall is curved.
import { CENTRE, longestEdge, mapPoint, squaredDistance, straightened } from "../geometry/cell-map.ts";
import { dot, facetNormal, facetSize, norm } from "../geometry/facets.ts";
import type { Mesh } from "../mesh.ts";
import { regionNumbers } from "../regions.ts";
import { bucketed } from "../topology/connectivity.ts";
import { range, union } from "../topology/list.ts";
import { counted, formatNumber, formatPoint } from "../wording.ts";
import { jacobianRatios } from "./distortion.ts";
import { type Constraints, spreadBends } from "./harmonic.ts";
import type { LatticeNodes } from "./lattice-nodes.ts";
import { cellError, type Source } from "./raw.ts";

/** A node further than this fraction of its cell's length from its straight place is a fault of the mesh. */
const GROSS = 0.21;
/** Ratios of Jacobians: cells below the first are mended too, and those left below the second are straightened. */
const [POOR, USABLE] = [0.3, 0.05];
/** How far bends are spread, in lengths of the poor cell. */
const REACH = 0.75;
/** Rounds that keep the boundary, and then rounds that halve its bends where cells are still inverted. */
const [BENDING_ROUNDS, FLATTENING_ROUNDS] = [3, 3];
const STIFFENING = 8;
const COPLANAR = 1e-6;

class Untangler {
  /** The cells whose bends were reduced on the boundary, and the furthest that a node of it moved. */
  readonly flattened = new Set<number>();
  shift = 0;
  private readonly stiffness = new Map<number, number>();
  private readonly constraints: Constraints;
  private readonly around: { order: Int32Array; ends: Int32Array };

  constructor(
    private readonly lattice: LatticeNodes,
    private readonly mesh: Mesh,
    private readonly ratioOf: (cell: number) => number,
  ) {
    this.constraints = { fixed: new Uint8Array(lattice.bent.length), normals: new Map() };
    this.around = bucketed(mesh.cells, mesh.vertexCount);
    this.constrainFacets();
    this.constrainRegions();
  }

  mend(cells: Int32Array): void {
    const { ratioOf, stiffness, lattice } = this;
    let poor = cells;
    let touched = cells;
    for (let round = 0; round < BENDING_ROUNDS + FLATTENING_ROUNDS && poor.length > 0; round++) {
      if (round >= BENDING_ROUNDS) for (const cell of poor) this.flatten(cell, 0.5);
      const zone = this.zoneAround(poor);
      const constraints = { ...this.constraints, fixed: this.fixedFor(zone) };
      spreadBends(lattice, zone, constraints, (cell) => stiffness.get(cell) ?? 1);
      touched = union([touched, zone]);
      poor = touched.filter((cell) => !(ratioOf(cell) > (round + 1 < BENDING_ROUNDS ? POOR : USABLE)));
      for (const cell of poor) stiffness.set(cell, STIFFENING * (stiffness.get(cell) ?? 1));
    }
    // Straight cells are valid, so this ends.
    const waiting = [...poor];
    for (const cell of waiting) {
      if (ratioOf(cell) > USABLE) continue;
      this.flatten(cell, 0);
      for (const vertex of this.verticesOf(cell)) waiting.push(...this.cellsAt(vertex));
    }
  }

  /** A node of the boundary stays, unless all its facets lie in one plane and in the same groups. */
  private constrainFacets(): void {
    const { lattice, mesh } = this;
    const { fixed, normals } = this.constraints;
    const groups = [...mesh.boundaries, ...(mesh.interfaces ?? [])];
    const signatures = new Map<number, string>(Array.from(mesh.exterior, (facet) => [facet, ""]));
    for (const [i, { facets }] of groups.entries())
      for (const facet of facets) signatures.set(facet, `${signatures.get(facet) ?? ""} ${i}`);
    const onSide = CENTRE[mesh.dimension].map((_, side) =>
      lattice.slots.flatMap((corners, slot) => (corners.includes(side) ? [] : [slot])),
    );
    const signatureOf = new Map<number, string>();
    for (const [facet, signature] of signatures) {
      const [cell, slots, normal] = [facet >> 2, onSide[facet & 3], facetNormal(mesh, facet)];
      const limit = COPLANAR * facetSize(mesh, facet);
      const isFlat = slots.every((slot) => Math.abs(dot(normal, offsetOf(lattice, cell, slot))) <= limit);
      for (const slot of slots) {
        const node = lattice.nodeAt(cell, slot);
        const isCrease = Math.abs(dot(normals.get(node) ?? normal, normal)) < 1 - COPLANAR ** 2;
        if (!isFlat || isCrease || (signatureOf.get(node) ?? signature) !== signature) fixed[node] = 1;
        normals.set(node, normal);
        signatureOf.set(node, signature);
      }
    }
  }

  private constrainRegions(): void {
    const { cellNodes, slots } = this.lattice;
    const { fixed, normals } = this.constraints;
    const numbers = regionNumbers(this.mesh);
    const ofNode = new Int32Array(fixed.length);
    for (let i = 0; i < cellNodes.length; i++) ofNode[cellNodes[i]] = numbers[Math.floor(i / slots.length)];
    for (let i = 0; i < cellNodes.length; i++) {
      if (ofNode[cellNodes[i]] !== numbers[Math.floor(i / slots.length)] && !normals.has(cellNodes[i]))
        fixed[cellNodes[i]] = 1;
    }
  }

  private verticesOf(cell: number): Int32Array {
    const corners = this.mesh.dimension + 1;
    return this.mesh.cells.subarray(cell * corners, (cell + 1) * corners);
  }

  private cellsAt(vertex: number): Int32Array {
    const { order, ends } = this.around;
    const corners = this.mesh.dimension + 1;
    return order.subarray(vertex === 0 ? 0 : ends[vertex - 1], ends[vertex]).map((at) => Math.floor(at / corners));
  }

  /** The cells with a vertex that is within reach of a poor cell, along edges. */
  private zoneAround(poor: Int32Array): Int32Array {
    const { dimension, nodes, vertexCount, cellCount } = this.mesh;
    const left = new Float64Array(vertexCount);
    const inZone = new Uint8Array(cellCount);
    const waiting = new Set<number>();
    const arrive = (vertex: number, reach: number): void => {
      if (reach <= 1.05 * left[vertex]) return;
      left[vertex] = reach;
      waiting.add(vertex);
    };
    for (const cell of poor)
      for (const vertex of this.verticesOf(cell)) arrive(vertex, REACH * longestEdge(this.mesh, cell));
    for (const vertex of waiting) {
      waiting.delete(vertex);
      for (const cell of this.cellsAt(vertex)) {
        inZone[cell] = 1;
        for (const other of this.verticesOf(cell))
          arrive(other, left[vertex] - Math.sqrt(squaredDistance(nodes, dimension, vertex, other)));
      }
    }
    return range(cellCount).filter((cell) => inZone[cell]);
  }

  private fixedFor(zone: Int32Array): Uint8Array {
    const { lattice } = this;
    const fixed = this.constraints.fixed.slice();
    for (let cell = 0, place = 0; cell < lattice.cellCount; cell++) {
      if (zone[place] === cell) place++;
      else for (let slot = 0; slot < lattice.slots.length; slot++) fixed[lattice.nodeAt(cell, slot)] = 1;
    }
    return fixed;
  }

  private flatten(cell: number, factor: number): void {
    const { lattice } = this;
    for (let slot = 0; slot < lattice.slots.length; slot++) {
      const offset = offsetOf(lattice, cell, slot);
      lattice.setOffset(
        cell,
        slot,
        offset.map((value) => value * factor),
      );
      if (!this.constraints.fixed[lattice.nodeAt(cell, slot)] || norm(offset) === 0) continue;
      this.flattened.add(cell);
      this.shift = Math.max(this.shift, norm(offset));
    }
  }
}

function offsetOf(lattice: LatticeNodes, cell: number, slot: number): number[] {
  return Array.from({ length: lattice.dimension }, (_, axis) => lattice.offset(cell, slot, axis));
}

function isGross(lattice: LatticeNodes, { dimension, nodes, cells }: Mesh, cell: number): boolean {
  return lattice.slots.some((corners, slot) => {
    const [a, b, c] = [...new Set(corners)].map((corner) => cells[cell * (dimension + 1) + corner]);
    const limit = GROSS * Math.sqrt(squaredDistance(nodes, dimension, a, b));
    return c === undefined && !(norm(offsetOf(lattice, cell, slot)) <= limit);
  });
}

export interface UntangleOptions {
  source: Source;
  /** Whether to mend even a cell whose nodes are far from their places. */
  mendsAll?: boolean;
  note(message: string): void;
}

/** Leaves a mesh with no inverted cell as it is, and returns false. `mesh` has the straight cells and the boundaries. */
export function untangle(lattice: LatticeNodes, mesh: Mesh, { source, mendsAll, note }: UntangleOptions): boolean {
  const ratioOf = jacobianRatios(lattice);
  const poor = range(mesh.cellCount).filter((cell) => !(ratioOf(cell) > POOR));
  const inverted = poor.filter((cell) => !(ratioOf(cell) > 0));
  if (inverted.length === 0) return false;
  const placeOf = (cell: number): string => formatPoint(mapPoint(straightened(mesh), cell, CENTRE[mesh.dimension]));
  const hopeless = mendsAll ? undefined : inverted.find((cell) => isGross(lattice, mesh, cell));
  if (hopeless !== undefined)
    throw cellError(
      source,
      hopeless,
      `is inverted by its curved edges, near ${placeOf(hopeless)}. Use smaller cells there`,
    );
  const untangler = new Untangler(lattice, mesh, ratioOf);
  untangler.mend(poor);
  const { flattened, shift } = untangler;
  const [first = inverted[0]] = flattened;
  const outcome =
    flattened.size === 0
      ? "by bending the cells behind the boundary, which keeps its shape"
      : `and straightened the boundary at ${counted(flattened.size, "cell")}, by at most ${formatNumber(shift, 2)}. ` +
        "Smaller cells there would keep its shape";
  note(`untangled ${counted(inverted.length, "inverted curved cell")}, as near ${placeOf(first)}, ${outcome}`);
  return true;
}

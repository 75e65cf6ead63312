import type { BoundaryEntry, Condition } from "../../case/case.ts";
import { Partition } from "../space/partition.ts";
import type { TaylorHood } from "../space/taylor-hood.ts";

export interface BoundaryPart {
  entry: BoundaryEntry;
  facets: Int32Array;
}

/** A velocity of zero is a wall, and wins corners like one. */
export function kindOf({ entry: { condition } }: BoundaryPart): Condition["kind"] {
  const still = condition.kind === "velocity" && condition.velocity.every((component) => component.constant === 0);
  return still ? "wall" : condition.kind;
}

export function facetsOfKind(parts: readonly BoundaryPart[], ...kinds: Condition["kind"][]): number[] {
  return parts.filter((part) => kinds.includes(kindOf(part))).flatMap((part) => Array.from(part.facets));
}

/** For each pressure node, the number of its connected piece of the domain if that has no open boundary, or −1. */
export function closedPieces(space: TaylorHood, parts: readonly BoundaryPart[]): Int32Array {
  const pieces = new Partition(space.pressure.count);
  for (let cell = 0; cell < space.mesh.cellCount; cell++) {
    const first = space.pressureNodeOf(cell, 0);
    for (let i = 1; i < space.pressureBasis.size; i++) pieces.join(first, space.pressureNodeOf(cell, i));
  }
  const { labels, count } = pieces.label();
  const open = new Set(facetsOfKind(parts, "open").map((facet) => labels[space.pressureNodeOf(facet >> 2, 0)]));
  let closed = 0;
  const numbers = Array.from({ length: count }, (_, piece) => (open.has(piece) ? -1 : closed++));
  return labels.map((piece) => numbers[piece]);
}

// Walls of no thickness: a named surface inside the fluid is slit open, so that each side has its own pressure.
import type { BoundaryEntry } from "../../case/case.ts";
import { findGroups } from "../boundaries/groups.ts";
import { FACET_VERTICES } from "../geometry/simplex.ts";
import type { Interface, Mesh, PeriodicPairs } from "../mesh.ts";
import { regionNumbers } from "../regions.ts";
import { matchParts } from "../topology/connectivity.ts";
import { range, union } from "../topology/list.ts";
import { UnionFind } from "../topology/union-find.ts";
import { counted, formatGroups } from "../wording.ts";
import { LatticeNodes } from "./lattice-nodes.ts";

const SOLID_CONDITIONS = ["wall", "slip", "velocity", "normalVelocity", "flowRate"];

export type Topology = Pick<Mesh, "dimension" | "cells" | "vertexCount">;

/** Calls `visit` with each pair of facets that lie against each other. */
function forEachInnerFacet(mesh: Topology, visit: (facet: number, twin: number) => void): void {
  const sides = mesh.dimension + 1;
  const facetOf = (part: number): number => 4 * Math.floor(part / sides) + (part % sides);
  const first = matchParts(mesh.cells, sides, FACET_VERTICES[mesh.dimension], mesh.vertexCount);
  for (let part = 0; part < first.length; part++) if (first[part] !== part) visit(facetOf(part), facetOf(first[part]));
}

/** Whether the surface seals one region off from another. That one is then most likely a solid. */
function sealsRegion(mesh: Mesh, { facets }: Interface): boolean {
  const [onWall, pieces, regions] = [new Set(facets), new UnionFind(mesh.cellCount), regionNumbers(mesh)];
  const across: number[][] = [];
  forEachInnerFacet(mesh, (facet, twin) => {
    if (onWall.has(facet)) across.push([facet >> 2, twin >> 2]);
    else pieces.join(facet >> 2, twin >> 2);
  });
  return across.some(([a, b]) => regions[a] !== regions[b] && pieces.find(a) !== pieces.find(b));
}

/**
 * Gives a vertex, an edge or a facet a copy for each further fan of cells that the walls leave around it. `numbers`
 * tells which of `count` each cell has at each of `parts`, which are lists of its corners.
 */
export function separateAtWalls(
  mesh: Topology,
  onWall: Set<number>,
  { parts, numbers, count }: { parts: readonly (readonly number[])[]; numbers: Int32Array; count: number },
): { separated: Int32Array; originals: number[] } {
  const onSide = [0, 1, 2, 3].map((side) => parts.flatMap((part, place) => (part.includes(side) ? [] : [place])));
  const fans = new UnionFind(numbers.length);
  const isOnWall = new Uint8Array(count);
  forEachInnerFacet(mesh, (facet, twin) => {
    for (const place of onSide[facet & 3]) {
      const at = (facet >> 2) * parts.length + place;
      if (onWall.has(facet)) isOnWall[numbers[at]] = 1;
      else fans.join(at, numbers.indexOf(numbers[at], (twin >> 2) * parts.length));
    }
  });
  const originals = [...range(count)];
  const isTaken = new Uint8Array(count);
  const separated = numbers.slice();
  for (let at = 0; at < numbers.length; at++) {
    const [number, fan] = [numbers[at], fans.find(at)];
    if (!isOnWall[number]) continue;
    if (fan < at) separated[at] = separated[fan];
    else if (isTaken[number]) separated[at] = originals.push(number) - 1;
    isTaken[number] = 1;
  }
  return { separated, originals };
}

function movePairs(mesh: Mesh, cells: Int32Array, pairs: PeriodicPairs): PeriodicPairs {
  const { dimension } = mesh;
  const vertices = pairs.vertices.map(
    (vertex, i) => cells[mesh.cells.indexOf(vertex, (pairs.to[Math.floor(i / dimension)] >> 2) * (dimension + 1))],
  );
  return { ...pairs, vertices };
}

/** The same cells on other vertices, each of which is a copy of its entry in `originals`. */
export function onVertices(mesh: Mesh, cells: Int32Array, originals: ArrayLike<number>): Mesh {
  const { dimension } = mesh;
  const vertexCount = originals.length;
  let nodes: Float64Array = new Float64Array(vertexCount * dimension).map(
    (_, i) => mesh.nodes[originals[Math.floor(i / dimension)] * dimension + (i % dimension)],
  );
  const lattice = mesh.edgeNodes && new LatticeNodes({ dimension, vertexCount, nodes, cells }, 2);
  if (lattice) nodes = lattice.nodes;
  for (const [i, old] of mesh.edgeNodes?.entries() ?? [])
    nodes.set(mesh.nodes.subarray(old * dimension, (old + 1) * dimension), Number(lattice?.cellNodes[i]) * dimension);
  return { ...mesh, vertexCount, nodes, cells, edgeNodes: lattice?.cellNodes };
}

export function slit(mesh: Mesh, walls: Interface[]): Mesh {
  const { dimension } = mesh;
  const facets = union(walls.map((wall) => wall.facets));
  const onWall = new Set(facets);
  const parts = Array.from(range(dimension + 1), (corner) => [corner]);
  const vertices = { parts, numbers: mesh.cells, count: mesh.vertexCount };
  const { separated: cells, originals } = separateAtWalls(mesh, onWall, vertices);
  const interfaces = (mesh.interfaces ?? []).flatMap((group) => {
    const left = group.facets.filter((facet) => !onWall.has(facet));
    return left.length > 0 ? [{ ...group, facets: left, count: left.length / 2 }] : [];
  });
  return {
    ...onVertices(mesh, cells, originals),
    exterior: union([mesh.exterior, facets]),
    boundaries: [...mesh.boundaries, ...walls.map(({ count, ...wall }) => wall)],
    periodic: mesh.periodic && movePairs(mesh, cells, mesh.periodic),
    interfaces,
  };
}

/**
 * Makes boundaries of the groups that lie wholly inside the fluid and that the case gives a wall's condition. The note
 * counts the facets that there will be after `levels` more refinements.
 */
export function openWalls(
  mesh: Mesh,
  entries: readonly BoundaryEntry[],
  note: (message: string) => void,
  levels = 0,
): Mesh {
  const named = entries
    .filter(
      ({ name, where, condition }) =>
        !where && SOLID_CONDITIONS.includes(condition.kind) && findGroups(mesh.boundaries, name).length === 0,
    )
    .flatMap(({ name }) => findGroups(mesh.interfaces ?? [], name));
  const walls = [...new Set(named)].filter((group) => !sealsRegion(mesh, group));
  if (walls.length === 0) return mesh;
  const count = (union(walls.map(({ facets }) => facets)).length / 2) * 2 ** ((mesh.dimension - 1) * levels);
  note(
    `made a wall of no thickness from ${counted(count, "facet")} of ${formatGroups(walls)}, with fluid on both sides`,
  );
  return slit(mesh, walls);
}

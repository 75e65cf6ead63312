// Taylor-Hood elements are unstable at a vertex around which every velocity node is given: no equation sees its pressure.
import type { Case } from "../../case/case.ts";
import { assignBoundaries } from "../../mesh/boundaries/assign.ts";
import { splitAtCentroids } from "../../mesh/construction/split-cells.ts";
import { EDGES, FACET_VERTICES } from "../../mesh/geometry/simplex.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { counted } from "../../mesh/wording.ts";
import { facetsOfKind } from "../boundary/parts.ts";

/** The cells around each vertex none of whose cells has an edge off these facets. */
function lockedCells({ dimension, cells, cellCount, vertexCount }: Mesh, facets: Iterable<number>): number[] {
  const vertexOf = (cell: number, corner: number): number => cells[cell * (dimension + 1) + corner];
  const edgeKey = (a: number, b: number): number => Math.min(a, b) * vertexCount + Math.max(a, b);
  const givenEdges = new Set<number>();
  for (const facet of facets) {
    const vertices = FACET_VERTICES[dimension][facet & 3].map((corner) => vertexOf(facet >> 2, corner));
    for (let i = 0; i < dimension; i++) givenEdges.add(edgeKey(vertices[i], vertices[(i + 1) % dimension]));
  }
  const isSeen = new Uint8Array(vertexCount);
  const rigid: number[] = [];
  for (let cell = 0; cell < cellCount; cell++) {
    if (EDGES[dimension].every(([a, b]) => givenEdges.has(edgeKey(vertexOf(cell, a), vertexOf(cell, b)))))
      rigid.push(cell);
    else for (let corner = 0; corner <= dimension; corner++) isSeen[vertexOf(cell, corner)] = 1;
  }
  return rigid.filter((cell) =>
    cells.subarray(cell * (dimension + 1), (cell + 1) * (dimension + 1)).some((vertex) => !isSeen[vertex]),
  );
}

/** The cells that the case's boundary conditions lock. The note says that they are split. */
export function cellsToSplit(mesh: Mesh, theCase: Case, note: (message: string) => void): number[] {
  if (theCase.revision < 2 || lockedCells(mesh, mesh.exterior).length === 0) return [];
  const { parts } = assignBoundaries(mesh, theCase, () => {});
  const locked = lockedCells(mesh, facetsOfKind(parts, "wall", "velocity"));
  if (locked.length > 0) {
    note(
      `Split ${counted(locked.length, "corner cell")} in which the boundary conditions left the pressure undetermined.`,
    );
  }
  return locked;
}

/** Gives each such cell a vertex inside. Any other mesh comes back as it is. */
export function splitLockedCells(mesh: Mesh, theCase: Case, note: (message: string) => void): Mesh {
  const locked = cellsToSplit(mesh, theCase, note);
  return locked.length > 0 ? splitAtCentroids(mesh, locked) : mesh;
}

// Splitting chosen cells about their centroids. No facet changes, so the neighbours stay as they are.
import { isCurved, mapPoint } from "../geometry/cell-map.ts";
import { EDGES, lattice } from "../geometry/simplex.ts";
import type { CellShapes, Mesh } from "../mesh.ts";

/** Child 0 of a chosen cell takes its parent's number, and the others follow the mesh's cells. */
export function childNumbers(
  { dimension, cellCount }: Mesh,
  chosen: readonly number[],
): (cell: number, k: number) => number {
  const places = new Map(chosen.map((cell, place) => [cell, place]));
  return (cell, k) => {
    const place = places.get(cell);
    return place === undefined || k === 0 ? cell : cellCount + place * dimension + k - 1;
  };
}

/** Child k has the centroid in place of vertex k, and so keeps its parent's facet k. */
export function splitAtCentroids(mesh: Mesh, chosen: readonly number[]): Mesh {
  const { dimension, vertexCount, cellCount } = mesh;
  const [corners, edges] = [dimension + 1, EDGES[dimension]];
  const childOf = childNumbers(mesh, chosen);
  const newCellCount = cellCount + chosen.length * dimension;
  // The centroids follow the vertices. The midpoints of the spokes, which join them to the corners, come last.
  const firstSpoke = mesh.nodes.length / dimension + chosen.length;
  const nodes = new Float64Array((firstSpoke + (mesh.edgeNodes ? chosen.length * corners : 0)) * dimension);
  nodes.set(mesh.nodes.subarray(0, vertexCount * dimension));
  nodes.set(mesh.nodes.subarray(vertexCount * dimension), (vertexCount + chosen.length) * dimension);
  const cells = new Int32Array(newCellCount * corners);
  cells.set(mesh.cells);
  const edgeNodes = mesh.edgeNodes && new Int32Array(newCellCount * edges.length);
  edgeNodes?.set(mesh.edgeNodes?.map((node) => node + chosen.length) ?? []);

  chosen.forEach((cell, place) => {
    const vertices = mesh.cells.subarray(cell * corners, (cell + 1) * corners);
    const middles = edgeNodes?.slice(cell * edges.length, (cell + 1) * edges.length) ?? [];
    const centroid = mapPoint(mesh, cell, Array(corners).fill(1 / corners), []);
    const spoke = (corner: number): number => firstSpoke + place * corners + corner;
    nodes.set(centroid, (vertexCount + place) * dimension);
    for (let k = 0; k < corners; k++) {
      const child = childOf(cell, k);
      cells.set(vertices.with(k, vertexCount + place), child * corners);
      if (!edgeNodes) continue;
      const ofChild = edges.map(([a, b], edge) => (a === k ? spoke(b) : b === k ? spoke(a) : middles[edge]));
      edgeNodes.set(ofChild, child * edges.length);
      const halfway = Array.from(vertices, (_, corner) => (Number(corner === k) + 1 / corners) / 2);
      const middle = isCurved(mesh, cell)
        ? mapPoint(mesh, cell, halfway, [])
        : centroid.map((x, axis) => (x + mesh.nodes[vertices[k] * dimension + axis]) / 2);
      nodes.set(middle, spoke(k) * dimension);
    }
  });

  const moved = (facets: Int32Array): Int32Array =>
    facets.map((facet) => 4 * childOf(facet >> 2, facet & 3) + (facet & 3));
  const withChildren = (parents: Int32Array): Int32Array => {
    const added = Array.from(parents.filter((cell) => childOf(cell, 1) !== cell));
    const children = added.flatMap((cell) => Array.from({ length: dimension }, (_, k) => childOf(cell, k + 1)));
    return Int32Array.from([...parents, ...children]).sort();
  };
  const { periodic, shape, regions } = mesh;
  return {
    ...mesh,
    vertexCount: vertexCount + chosen.length,
    cellCount: newCellCount,
    nodes,
    cells,
    edgeNodes,
    shape: shape && splitShapes(mesh, shape, chosen, childOf),
    regions: regions?.map((region) => ({ ...region, cells: withChildren(region.cells) })),
    exterior: moved(mesh.exterior).sort(),
    boundaries: mesh.boundaries.map((group) => ({ ...group, facets: moved(group.facets).sort() })),
    periodic: periodic && { ...periodic, from: moved(periodic.from), to: moved(periodic.to) },
  };
}

/** Each child follows its parent's map. */
function splitShapes(
  mesh: Mesh,
  { degree, points: before }: CellShapes,
  chosen: readonly number[],
  childOf: (cell: number, k: number) => number,
): CellShapes {
  const { dimension } = mesh;
  const nodes = lattice(dimension, degree);
  const perCell = nodes.length * dimension;
  const points = new Float64Array(before.length + chosen.length * dimension * perCell);
  points.set(before);
  for (const cell of chosen) {
    for (let k = 0; k <= dimension; k++) {
      const inParent = (node: number[]): number[] =>
        node.map((steps, corner) => ((corner === k ? 0 : steps) + node[k] / (dimension + 1)) / degree);
      points.set(
        nodes.flatMap((node) => mapPoint(mesh, cell, inParent(node))),
        childOf(cell, k) * perCell,
      );
    }
  }
  return { degree, points };
}

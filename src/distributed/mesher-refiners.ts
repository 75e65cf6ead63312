// The children of some cells of an outline or a pipe, taken from the exact curves as the mesher takes all.
import type { RawMesh } from "../mesh/construction/raw.ts";
import { splitIntoSimplices } from "../mesh/construction/split.ts";
import type { Sampled } from "../mesh/deferred.ts";
import { FACET_VERTICES } from "../mesh/geometry/simplex.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { drawOut } from "../mesh/mesher/pipe.ts";
import { children, sampleCells } from "../mesh/mesher/sample.ts";
import { matchParts } from "../mesh/topology/connectivity.ts";
import { List, range } from "../mesh/topology/list.ts";
import { refusal } from "../mesh/wording.ts";
import { buildChildren, type Children, type Descent, regionsUnder, turnedCorner } from "./descent.ts";
import { type Lattice, LatticeNumbers } from "./lattice-numbers.ts";
import type { Cut } from "./partition.ts";
import { type Refiner, simplexFacetAt } from "./refiner.ts";

/** For each triangle of `children(coarse * steps)`, the one of `children(coarse)` that holds it, and its place there. */
function nesting(coarse: number, steps: number): { parent: number; vertices: number[] }[] {
  return Array.from(children(coarse * steps), (corners) => {
    const centre = [0, 1].map((axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / (3 * steps));
    const [i, j] = centre.map(Math.floor);
    const isUpsideDown = centre[0] - i + centre[1] - j > 1;
    const vertices = corners.flatMap((corner) => {
      const [u, v] = [corner[0] - i * steps, corner[1] - j * steps];
      return isUpsideDown ? [steps - v, u + v - steps, steps - u] : [steps - u - v, u, v];
    });
    return { parent: j * (2 * coarse - j) + 2 * i + Number(isUpsideDown), vertices };
  });
}

/** The children of the raw triangles that are marked, whose ancestors are those raw triangles. */
function sampleChildren(
  { exact, degree, refined }: Sampled,
  levels: number,
  isMarked: Uint8Array,
): { raw: RawMesh; descent: Descent } {
  const [coarse, steps] = [2 ** refined, 2 ** levels];
  const pattern = nesting(coarse, steps);
  const [chosen, ancestors, vertices] = [0, 1, 2].map(() => new List(Int32Array));
  for (let cell = 0, first = 0; first < isMarked.length; cell++, first += coarse ** 2) {
    if (!isMarked.subarray(first, first + coarse ** 2).includes(1)) continue;
    for (const [child, place] of pattern.entries()) {
      if (!isMarked[first + place.parent]) continue;
      chosen.push(cell * pattern.length + child);
      ancestors.push(first + place.parent);
      vertices.append(place.vertices);
    }
  }
  return {
    raw: sampleCells(exact, coarse * steps, degree, chosen.view()),
    descent: { dimension: 2, ancestors: ancestors.view(), vertices: Uint16Array.from(vertices.view()), steps },
  };
}

/** `walls` are the facets of the plates. */
export function outlineRefiner(source: Mesh, sampled: Sampled, levels: number, walls: Int32Array): Refiner {
  const { rawCells, turned } = sampled;
  const refine = ({ cells }: Cut): Children => {
    const [isOwn, cellOf] = [new Uint8Array(source.cellCount), new Int32Array(source.cellCount)];
    for (const cell of cells) [isOwn[rawCells[cell]], cellOf[rawCells[cell]]] = [1, cell];
    const { raw, descent } = sampleChildren(sampled, levels, isOwn);
    const ancestors = descent.ancestors.map((rawCell) => cellOf[rawCell]);
    const vertices = descent.vertices.map(
      (_, i, all) => all[i - (i % 3) + turnedCorner(i % 3, turned[ancestors[Math.floor(i / 9)]])],
    );
    return buildChildren({ ...raw, regions: regionsUnder(source, ancestors) }, { ...descent, ancestors, vertices });
  };
  return { lattice: new LatticeNumbers(source, walls), refine, facetAt: simplexFacetAt };
}

/** Tetrahedra in a prism. */
const PER_PRISM = 3;

/**
 * A pipe's fine tetrahedra do not lie within its coarse ones, but its fine prisms do lie within the coarse prisms. So
 * the first tetrahedron of a prism stands for it. Coordinates are three in the cross-section, then one along the pipe.
 */
export function pipeRefiner(source: Mesh, sampled: Sampled, pipe: Required<Sampled>["pipe"], levels: number): Refiner {
  const { length, slices, triangles } = pipe;
  const perSlice = triangles.length / 3;
  const prismOf = (cell: number): number => Math.floor(sampled.rawCells[cell] / PER_PRISM);
  const sliceOf = (cell: number): number => Math.floor(prismOf(cell) / perSlice);
  const triangleOf = (cell: number): number => prismOf(cell) % perSlice;

  const refine = ({ cells }: Cut): Children => {
    const [standsFor, isUsed] = [new Int32Array(slices * perSlice).fill(-1), new Uint8Array(perSlice)];
    for (const cell of cells)
      if (sampled.rawCells[cell] % PER_PRISM === 0) [standsFor[prismOf(cell)], isUsed[triangleOf(cell)]] = [cell, 1];
    if (!isUsed.includes(1))
      throw refusal({ key: "mesh", message: "its prisms are too few for so many ranks. Use fewer ranks" });
    const { raw: disc, descent: inDisc } = sampleChildren(sampled, levels, isUsed);
    const { steps } = inDisc;
    const ancestorOf = (slice: number, triangle: number): number =>
      standsFor[(slice >> levels) * perSlice + inDisc.ancestors[triangle]];
    const all = range(inDisc.ancestors.length);
    const cellsIn = (slice: number): Int32Array => all.filter((triangle) => ancestorOf(slice, triangle) >= 0);
    const prisms = drawOut(disc, length, slices * steps, cellsIn);
    const raw = splitIntoSimplices(prisms, () => {});
    const corners = prisms.blocks?.[0].corners as Int32Array;
    const [ancestors, vertices] = [new Int32Array(raw.cells.length / 4), new Uint16Array(4 * raw.cells.length)];
    for (let slice = 0, prism = 0; slice < slices * steps; slice++) {
      for (const triangle of cellsIn(slice)) {
        ancestors.fill(ancestorOf(slice, triangle), PER_PRISM * prism, PER_PRISM * (prism + 1));
        for (let at = 4 * PER_PRISM * prism; at < 4 * PER_PRISM * (prism + 1); at++) {
          const corner = corners.indexOf(raw.cells[at], 6 * prism) - 6 * prism;
          for (let k = 0; k < 3; k++) vertices[4 * at + k] = inDisc.vertices[9 * triangle + 3 * (corner % 3) + k];
          vertices[4 * at + 3] = (slice % steps) + Number(corner >= 3);
        }
        prism++;
      }
    }
    return buildChildren(raw, { dimension: 3, ancestors, vertices, steps });
  };

  const vertexCount = triangles.reduce((most, vertex) => Math.max(most, vertex + 1), 0);
  const section = new LatticeNumbers({ dimension: 2, cells: triangles, vertexCount });
  const lattice: Lattice = {
    count: (steps) => section.count(steps) * (slices * steps + 1),
    numberOf: (cell, point, steps) =>
      section.count(steps) * (sliceOf(cell) * steps + point[3]) + section.numberOf(triangleOf(cell), point, steps),
  };

  const isInner = new Uint8Array(triangles.length);
  for (const [side, first] of matchParts(triangles, 3, FACET_VERTICES[2], vertexCount).entries())
    if (first !== side) isInner[first] = isInner[side] = 1;
  // Only its boundary matters of a facet, so one stands for all.
  const [inlet, outlet, wall] = source.boundaries.map(({ facets }) => facets[0]);
  const facetAt: Refiner["facetAt"] = (cell, point, steps) => {
    const [along, side] = [sliceOf(cell) * steps + point[3], point.indexOf(0)];
    if (along === 0) return inlet;
    if (along === slices * steps) return outlet;
    return side >= 0 && side < 3 && !isInner[3 * triangleOf(cell) + side] ? wall : -1;
  };
  return { lattice, refine, facetAt };
}

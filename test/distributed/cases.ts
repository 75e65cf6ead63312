// Cases whose refined meshes are settled otherwise than their unrefined ones.
import { generateBlock } from "../../src/mesh/construction/block.ts";
import { box, rectangle } from "../fem/flows.ts";
import { block, fixturePath, gmshText } from "../mesh/support.ts";

/**
 * A unit square or cube of n cells a side, as a Gmsh file. Each of `surfaces` is a group, of the facets at all of whose
 * vertices it holds.
 */
export function withSurfaces(dimension, n, surfaces) {
  const { nodes, cells } = generateBlock(block(Array(dimension).fill(n)));
  const rows = (values, width) =>
    Array.from({ length: values.length / width }, (_, i) => [...values.slice(i * width, (i + 1) * width)]);
  const [points, simplices] = [rows(nodes, dimension), rows(cells, dimension + 1)];
  const facets = simplices.flatMap((cell) => cell.map((_, side) => cell.toSpliced(side, 1).sort()));
  const element = (type, group, vertices) => [type, group, ...vertices.map((vertex) => vertex + 1)].join(" ");
  const tagged = Object.values(surfaces).flatMap((holds, i) =>
    facets
      .filter((facet) => facet.every((vertex) => holds(...points[vertex])))
      .map((facet) => element(dimension - 1, i + 1, facet)),
  );
  const data = gmshText(
    points.map((point) => point.join(" ")),
    [...new Set(tagged), ...simplices.map((cell) => element(dimension === 2 ? 2 : 4, 99, cell))],
    Object.keys(surfaces).map((name, i) => `${dimension - 1} ${i + 1} "${name}"`),
  );
  return { data, name: "surfaces.msh" };
}

/** A cube of five tetrahedra. Four of them have three faces on the boundary. */
export const FIVE_TETRAHEDRA = {
  name: "cube.msh",
  data: gmshText(
    ["0 0 0", "1 0 0", "0 1 0", "1 1 0", "0 0 1", "1 0 1", "0 1 1", "1 1 1"],
    ["4 1 1 2 3 5", "4 1 4 2 3 8", "4 1 6 2 5 8", "4 1 7 3 5 8", "4 1 2 3 5 8"],
  ),
};

const middle = (x) => x > 0.2 && x < 0.8;
const THROUGH = { inlet: { where: "x == 0", velocity: [1, 0] }, outlet: { where: "x == 1", type: "outflow" } };
const THROUGH_3D = { ...THROUGH, inlet: { where: "x == 0", velocity: [1, 0, 0] } };

export const OUTLINE = {
  outline: { rectangle: { from: [0, 0], to: [2, 1] } },
  holes: { circle: { centre: [0.5, 0.5], radius: 0.2 }, name: "rod", layers: { first: 0.02, count: 1 } },
  regions: { rectangle: { from: [1.6, 0], to: [2, 1] }, name: "filter" },
  plates: {
    line: [
      [1.1, 0],
      [1.2, 0.5],
    ],
    name: "fin",
  },
  size: 0.5,
  growth: 1,
};

/** `runs` lists the degree, the ranks and the refinements that they make. `runLength` is that of `partsOf`. */
export const KINDS = {
  "`where` on parts of coarse facets, after scaling": {
    mesh: { ...rectangle([5, 3], [3, 3]), refine: 2, scale: 0.1 },
    boundaries: {
      vent: { where: "y == 0.3 && x > 0.075 && x < 0.11", type: "outflow" },
      left: { where: "y > 0.15", velocity: [1, 0] },
      default: "wall",
    },
  },
  "`where` in 3D": {
    runs: [[2, 2, 2]],
    mesh: { ...box(2), refine: 2 },
    boundaries: {
      jet: { where: "x == 0 && hypot(y - 0.5, z - 0.5) < 0.3", velocity: [1, 0, 0] },
      right: "outflow",
      default: "wall",
    },
  },
  "an axis": {
    mesh: { ...rectangle(3), refine: 1 },
    axisymmetric: true,
    boundaries: { left: "periodic", right: "periodic", default: "wall" },
  },
  "a square that is periodic both ways": {
    mesh: { ...rectangle(3), refine: 2 },
    boundaries: { left: { periodic: "right" }, bottom: { periodic: "top" } },
  },
  "a cube of one cell that is periodic all ways": {
    mesh: { ...box(1), refine: 2 },
    runLength: 1,
    boundaries: { default: "periodic" },
  },
  "periodic parts of coarse facets": {
    mesh: { ...rectangle(3), refine: 2 },
    boundaries: {
      a: { where: "x == 0 && y < 0.45", periodic: "b" },
      b: { where: "x == 1 && y < 0.45", periodic: "a" },
      default: "wall",
    },
  },
  "the periodic pairs of a curved mesh's file": {
    mesh: { file: fixturePath("holed-41.msh"), refine: 2, scale: 0.01 },
    boundaries: { walls: "wall", hole: "wall" },
  },
  "a wall of one edge, a wall that seals, and a surface that is ignored": {
    mesh: {
      ...withSurfaces(2, 4, {
        fin: (x, y) => x === 0.25 && y > 0.2 && y < 0.6,
        dam: (x) => x === 0.75,
        gauge: (x) => x === 0.5,
      }),
      refine: 2,
    },
    boundaries: { fin: "wall", dam: "slip", outlet: THROUGH.outlet, default: "wall" },
  },
  "walls that cross, and one that meets periodic sides": {
    runs: [[2, 4, 1]],
    mesh: {
      ...withSurfaces(3, 4, {
        sail: (x, y, z) => x === 0.5 && middle(y) && middle(z),
        shelf: (x, y, z) => y === 0.5 && middle(x) && z > 0.2,
        strip: (_, y, z) => z === 0.25 && y < 0.3,
        left: (x) => x === 0,
        right: (x) => x === 1,
      }),
      refine: 1,
    },
    boundaries: { sail: "slip", shelf: "wall", strip: "wall", left: { periodic: "right" }, default: "wall" },
  },
  "a wall with no vertex off its rim": {
    mesh: { ...withSurfaces(3, 3, { flap: (x, y, z) => x > 0.3 && x < 0.4 && middle(y) && middle(z) }), refine: 1 },
    boundaries: { flap: "slip", ...THROUGH_3D, default: "wall" },
  },
  "corner cells, of which `where` frees one": {
    mesh: { ...FIVE_TETRAHEDRA, refine: 2 },
    runLength: 1,
    boundaries: { vent: { where: "x + y + z < 0.3", type: "outflow" }, default: "wall" },
  },
  "an outline with layers, a region and a plate": {
    runs: [[3, 2, 1]],
    mesh: { ...OUTLINE, refine: 2 },
    boundaries: { left: { periodic: "right" }, default: "wall" },
  },
  "a pipe": {
    runs: [[3, 2, 1]],
    mesh: { pipe: { radius: 1, length: 1, slices: 2 }, size: 1, refine: 1, scale: 0.01 },
    runLength: 5,
    boundaries: {
      inlet: { periodic: "outlet" },
      tap: { where: "y > 0.005 && x > 0.002 && x < 0.009", type: "outflow" },
      default: "wall",
    },
  },
  "a pipe of one slice that is divided after a refinement": {
    runs: [[2, 2, 1]],
    mesh: { pipe: { radius: 1, length: 1, slices: 1 }, size: 1, refine: 2 },
    boundaries: { outlet: "outflow", default: "wall" },
  },
};

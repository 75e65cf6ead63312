import type { Draft, Shape } from "./draft.ts";
import type { Scanner } from "./scanner.ts";

export interface ElementType {
  /** Absent for a point. */
  shape?: Shape;
  nodeCount: number;
}

const TYPES: Record<number, ElementType> = {
  1: { shape: "line", nodeCount: 2 },
  2: { shape: "triangle", nodeCount: 3 },
  3: { shape: "quadrilateral", nodeCount: 4 },
  4: { shape: "tetrahedron", nodeCount: 4 },
  8: { shape: "line", nodeCount: 3 },
  9: { shape: "triangle", nodeCount: 6 },
  10: { shape: "quadrilateral", nodeCount: 9 },
  11: { shape: "tetrahedron", nodeCount: 10 },
  15: { nodeCount: 1 },
  16: { shape: "quadrilateral", nodeCount: 8 },
};

const TO_TETRAHEDRA = "Mesh the volume with tetrahedra: in Gmsh, without Recombine";
const TO_SECOND_ORDER = "Mesh it with -order 1 or -order 2";
const REFUSED: [string, number[], string][] = [
  ["a hexahedron", [5, 12, 17, 92, 93], TO_TETRAHEDRA],
  ["a prism", [6, 13, 18, 90, 91], TO_TETRAHEDRA],
  ["a pyramid", [7, 14, 19, 118, 119], TO_TETRAHEDRA],
  ["a line of order 3 or more", [26, 27, 28, 62, 63, 64, 65, 66], TO_SECOND_ORDER],
  ["a triangle of order 3 or more", [20, 21, 22, 23, 24, 25, 42, 43, 44, 45, 46], TO_SECOND_ORDER],
  ["a quadrilateral of order 3 or more", [36, 37, 38, 39, 40, 41, 47, 48, 49, 50, 51], TO_SECOND_ORDER],
  ["a tetrahedron of order 3 or more", [29, 30, 31, 32, 33, 71, 72, 73, 74, 75, 137], TO_SECOND_ORDER],
];

export function elementType(scanner: Scanner, type: number, element: number): ElementType {
  if (TYPES[type]) return TYPES[type];
  const [what, , remedy] = REFUSED.find(([, types]) => types.includes(type)) ?? [
    "of an unknown kind",
    [],
    "Use triangles, quadrilaterals or tetrahedra of order 1 or 2",
  ];
  return scanner.fail(`element ${element} is ${what} (type ${type}), a cell type that is not supported. ${remedy}`);
}

const nodes = new Int32Array(10);

/** Reads the nodes of the element that began at `offset`. */
export function readElement(
  draft: Draft,
  next: () => number,
  { shape, nodeCount }: ElementType,
  tag: number,
  number: number,
  offset: number,
): void {
  for (let i = 0; i < nodeCount; i++) nodes[i] = shape ? draft.node(next(), number) : next();
  // Gmsh has a tetrahedron's last two edges the other way round from VTK.
  if (nodeCount === 10) {
    const last = nodes[9];
    nodes[9] = nodes[8];
    nodes[8] = last;
  }
  if (shape) draft.elements[shape].add(nodes, nodeCount, tag, number, offset);
}

// Where the cells of a refined mesh lie in the unrefined one, in whole numbers.
import type { CellOrder } from "../mesh/construction/arrange.ts";
import { buildMesh } from "../mesh/construction/build.ts";
import type { RawMesh } from "../mesh/construction/raw.ts";
import type { Dimension, Mesh } from "../mesh/mesh.ts";
import { range } from "../mesh/topology/list.ts";

export interface Descent {
  dimension: Dimension;
  ancestors: Int32Array;
  /** For each vertex of each cell, its `dimension + 1` coordinates in the ancestor, times `steps`. */
  vertices: Uint16Array;
  steps: number;
}

/** Some cells of a refined mesh. */
export interface Children {
  mesh: Mesh;
  descent: Descent;
  /** Whether curved nodes were moved to untangle cells. Where they go then depends on the cells around. */
  isMended: boolean;
}

/** The coordinates of a cell's point Σ shares[k] · (vertex k), times the sum of the shares. */
export function pointIn(
  { dimension, vertices }: Descent,
  cell: number,
  shares: ArrayLike<number>,
  out: Int32Array,
): Int32Array {
  const corners = dimension + 1;
  out.fill(0);
  for (let corner = 0, at = cell * corners * corners; corner < corners; corner++)
    for (let k = 0; k < corners; k++) out[k] += shares[corner] * vertices[at++];
  return out;
}

/** Turning a cell over swaps its corners 1 and 2. */
export function turnedCorner(corner: number, isTurned: number): number {
  return isTurned && corner % 3 > 0 ? 3 - corner : corner;
}

/** Of some of the cells, in that order. */
export function descentOf(descent: Descent, cells: Int32Array, turned?: CellOrder["turned"]): Descent {
  const corners = descent.dimension + 1;
  const vertices = new Uint16Array(cells.length * corners * corners);
  for (let cell = 0, at = 0; cell < cells.length; cell++) {
    for (let corner = 0; corner < corners; corner++) {
      const from = (cells[cell] * corners + turnedCorner(corner, turned?.[cell] ?? 0)) * corners;
      for (let k = 0; k < corners; k++) vertices[at++] = descent.vertices[from + k];
    }
  }
  return { ...descent, ancestors: cells.map((cell) => descent.ancestors[cell]), vertices };
}

/** `descent` is that of the raw cells. */
export function buildChildren(raw: RawMesh, descent: Descent): Children {
  const built = { descent, isMended: false };
  const mesh = buildMesh(raw, {
    isPart: true,
    onBuilt({ rawCells, turned }, isMended) {
      Object.assign(built, { descent: descentOf(descent, rawCells, turned), isMended });
    },
  });
  return { mesh, ...built };
}

/** The regions of the unrefined mesh, with the cells that have these ancestors. */
export function regionsUnder({ regions, cellCount }: Mesh, ancestors: Int32Array): Mesh["regions"] {
  return regions?.map((region) => {
    const isIn = new Uint8Array(cellCount);
    for (const cell of region.cells) isIn[cell] = 1;
    return { ...region, cells: range(ancestors.length).filter((cell) => isIn[ancestors[cell]]) };
  });
}

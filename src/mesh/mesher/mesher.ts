// Meshes the plane region between an outline and its holes.
import type { OutlineOrigin, Shape } from "../../case/case.ts";
import { buildMesh } from "../construction/build.ts";
import type { RawMesh } from "../construction/raw.ts";
import type { Mesh } from "../mesh.ts";
import { readAerofoil } from "./aerofoil.ts";
import { Border } from "./border.ts";
import { checkNesting, checkScales, separate } from "./contact.ts";
import { type ExactCells, exactCells } from "./exact-cells.ts";
import { divideFluid } from "./faces.ts";
import { fill } from "./fill.ts";
import { gradingOf } from "./grading.ts";
import { traceLoop, tracePlate } from "./loops.ts";
import { regionsOf, traceRegion } from "./regions.ts";
import { sampleCells } from "./sample.ts";
import { estimateCells } from "./sizes.ts";

export interface MesherOptions {
  /** Of the curved cells. Default: 2. */
  degree?: number;
  /** How many times to halve every edge. */
  refine?: number;
  /** Is told about how many cells there will be before refinement, before they are made, and may throw. */
  admit?(cells: number): void;
  /** Is told how many cells there are before refinement, and answers how many of the refinements to leave for later. */
  levelsToDefer?(cells: number): number;
  note?(message: string): void;
}

/** Raw cells, with what it takes to sample them more finely. */
export interface SampledCells {
  raw: RawMesh;
  exact: ExactCells;
  degree: number;
  /** The refinements that have been made. */
  refined: number;
  /** Of a pipe, whose cross-section `exact` is. `triangles` has the vertices of the raw cells' cross-section. */
  pipe?: { length: number; slices: number; triangles: Int32Array };
}

/** The same outline, with the points of its aerofoils' files. */
export async function withAerofoils(
  origin: OutlineOrigin,
  readFile: (path: string) => Promise<Uint8Array>,
): Promise<OutlineOrigin> {
  const read = async (shape: Shape): Promise<Shape> =>
    shape.kind === "aerofoil" && shape.file
      ? { ...shape, points: readAerofoil(await readFile(shape.file), shape.file) }
      : shape;
  const regions = await Promise.all(
    (origin.regions ?? []).map(async (region) => ({ ...region, shape: await read(region.shape) })),
  );
  return { ...origin, outline: await read(origin.outline), holes: await Promise.all(origin.holes.map(read)), regions };
}

/** Throws an InputError if the shapes do not bound one region, or if the sizes need too many cells. */
export function outlineCells(origin: OutlineOrigin, options: MesherOptions): SampledCells {
  const { degree = 2, refine = 0, admit, note } = options;
  const outer = new Border([
    traceLoop(origin.outline, "mesh.outline", "outline"),
    ...origin.holes.map((hole, i) => traceLoop(hole, `mesh.holes[${i}]`, "hole")),
  ]);
  checkScales(outer);
  separate(outer);
  checkNesting(outer);
  const regions = (origin.regions ?? []).map(traceRegion);
  const plates = (origin.plates ?? []).flatMap((plate, i) => tracePlate(plate, `mesh.plates[${i}]`));
  const inner = [...plates, ...regions.flatMap(({ loop }) => loop.pieces)];
  const border = inner.length > 0 ? new Border(divideFluid(outer.loops, inner, 100 * outer.tolerance), outer) : outer;
  if (border !== outer) separate(border);
  const grading = gradingOf(origin.size, origin.growth, regions, outer);
  const estimate = estimateCells(border, grading);
  admit?.(estimate);
  const { triangulation, stacks } = fill(border, grading, note);
  const exact = exactCells(triangulation, stacks);
  if (refine > 0 || stacks.size > 0) admit?.(exact.triangles.length);
  const refined = refine - (options.levelsToDefer?.(exact.triangles.length) ?? 0);
  const raw = sampleCells(exact, 2 ** refined, degree);
  if (regions.length > 0)
    raw.regions = regionsOf(
      regions,
      triangulation,
      raw.cells.length / 3,
      (cell) => exact.triangles[cell >> (2 * refined)],
    );
  return { raw, exact, degree, refined };
}

export function meshOutline(origin: OutlineOrigin, options: MesherOptions = {}): Mesh {
  return buildMesh(outlineCells(origin, options).raw, { note: options.note });
}

import type { Case, MeshDomain, MeshOrigin, OutlineOrigin, PipeOrigin } from "../case/case.ts";
import { LIMITS } from "../case/limits.ts";
import { blockCellCount, generateBlock } from "./construction/block.ts";
import { buildMesh } from "./construction/build.ts";
import type { RawMesh } from "./construction/raw.ts";
import { refineMesh } from "./construction/refine.ts";
import { scaleMesh } from "./construction/scale.ts";
import { openWalls, slit } from "./construction/walls.ts";
import type { DeferredMesh, Sampled } from "./deferred.ts";
import { shapeDegree } from "./geometry/cell-map.ts";
import { ELEMENTS } from "./geometry/elements.ts";
import { checkMemory, type MeshHost } from "./host.ts";
import type { Mesh } from "./mesh.ts";
import type { MesherOptions } from "./mesher/mesher.ts";
import { counted, refusal } from "./wording.ts";

/** What a case asks of its mesh. With no degree, a file keeps its own, and other cells are quadratic. */
export type MeshUse = Partial<Pick<Case, "degree" | "revision" | "boundaries">>;

type FileOrigin = Extract<MeshOrigin, { kind: "file" | "data" }>;

/** What building a quadratic mesh takes for each cell, by dimension. A straight one takes half. */
const BYTES_PER_CELL = { 2: 200, 3: 290 };

/** Refuses a mesh that would be too large after `refine` refinements, before it is made. */
function checkSize(
  cells: number,
  dimension: number,
  { refine, origin, scale }: MeshDomain,
  host: MeshHost,
  degree = 2,
): void {
  const total = cells * 2 ** (dimension * refine);
  const key = refine > 0 ? "mesh.refine" : "size" in origin && origin.kind !== "outline" ? "mesh.size" : "mesh";
  const unit = scale !== undefined && "size" in origin ? ". Sizes are in the unit before mesh.scale" : "";
  const mesh = `a mesh of ${counted(total, "cell")}`;
  if (total > LIMITS.cells)
    throw refusal({ key, message: `${mesh} is past the limit of ${counted(LIMITS.cells, "cell")}${unit}` });
  const held = Math.max(cells, total / (host.division?.parts ?? 1));
  checkMemory(held * BYTES_PER_CELL[dimension === 2 ? 2 : 3] * Math.max(1, 2 * degree - 3), mesh, host, { key });
  host.approve?.({ dimension, cellCount: total });
}

/** The most simplices that each kind of cell is split into, but for a rare one that needs a vertex at its centre. */
const SIMPLICES: Record<string, number> = { quadrilateral: 2, pyramid: 2, prism: 3, hexahedron: 6 };

function simplexCount({ cells, dimension, blocks = [] }: RawMesh): number {
  const counts = blocks.map(({ kind, corners }) => (SIMPLICES[kind] * corners.length) / ELEMENTS[kind].corners.length);
  return counts.reduce((sum, count) => sum + count, cells.length / (dimension + 1));
}

async function readCells(
  origin: FileOrigin,
  domain: MeshDomain,
  host: MeshHost,
  { degree, revision }: MeshUse,
): Promise<RawMesh> {
  const options = {
    ...origin,
    order: revision === 1 ? undefined : (degree ?? 2),
    isScaled: domain.scale !== undefined,
    isOnDisk: origin.kind === "file",
    admit: (cells: number) => checkSize(cells, 3, domain, host),
  };
  const { meshFileAt, readMesh } = await import("./readers/read.ts");
  if (origin.kind === "data") return readMesh(origin.bytes, origin.name, host, options);
  const file = await meshFileAt(origin.path, host);
  return readMesh(await host.readFile(file), file, host, options);
}

/** How many of the last refinements are left to the ranks. The others must fit in the memory of one. */
function levelsToDefer(cells: number, dimension: number, domain: MeshDomain, host: MeshHost, degree?: number): number {
  const { division } = host;
  if (!division) return 0;
  let [count, levels] = [cells, domain.refine];
  for (; levels > 0 && !division.defers(count, levels); levels--) count *= 2 ** dimension;
  if (count > cells) checkSize(count, dimension, { ...domain, refine: 0 }, host, degree);
  return levels;
}

/** A mesh, and the refinements that it is still to get. */
interface Unfinished {
  mesh: Mesh;
  levels: number;
  /** If the mesher has left all of those to the ranks. */
  sampled?: Sampled;
}

/** The mesher makes its own refinements, along the exact curves. */
async function mesherCells(
  origin: OutlineOrigin | PipeOrigin,
  domain: MeshDomain,
  host: MeshHost,
  use: MeshUse,
): Promise<Unfinished> {
  const dimension = origin.kind === "pipe" ? 3 : 2;
  // Revision 1 has quadratic cells, and refines within them.
  const [degree, refine] = use.revision === 1 ? [2, 0] : [use.degree, domain.refine];
  const options: MesherOptions = {
    degree,
    refine,
    note: host.note,
    admit: (cells) => checkSize(cells, dimension, domain, host, degree),
    levelsToDefer: (cells) => levelsToDefer(cells, dimension, { ...domain, refine }, host, degree),
  };
  const { outlineCells, withAerofoils } = await import("./mesher/mesher.ts");
  const { raw, ...made } =
    origin.kind === "pipe"
      ? (await import("./mesher/pipe.ts")).pipeCells(origin, options)
      : outlineCells(await withAerofoils(origin, host.readFile), options);
  const levels = refine - made.refined;
  let sampled: Sampled | undefined;
  const mesh = buildMesh(raw, {
    note: dimension === 2 && levels === 0 ? host.note : undefined,
    onBuilt({ rawCells, turned }) {
      if (levels > 0) sampled = { ...made, rawCells, turned };
    },
  });
  return { mesh, levels: domain.refine - made.refined, sampled };
}

async function unfinishedMesh(domain: MeshDomain, host: MeshHost, use: MeshUse): Promise<Unfinished> {
  const { origin, regions } = domain;
  if (origin.kind === "block") {
    checkSize(blockCellCount(origin), origin.cells.length, domain, host);
    return { mesh: buildMesh(generateBlock(origin)), levels: domain.refine };
  }
  if (origin.kind === "outline" || origin.kind === "pipe") return mesherCells(origin, domain, host, use);
  const raw = await readCells(origin, domain, host, use);
  checkSize(simplexCount(raw), raw.dimension, { ...domain, refine: 0 }, host, raw.degree);
  return { mesh: buildMesh(raw, { regions, degree: use.degree, note: host.note }), levels: domain.refine };
}

/** Reads or generates the mesh of a case, checks it and refines it. */
export async function loadMesh(domain: MeshDomain, given: MeshHost, use: MeshUse = {}): Promise<Mesh> {
  const host: MeshHost = {
    readFile: (path) => given.readFile(path),
    listFolder: given.listFolder?.bind(given),
    runGmsh: given.runGmsh?.bind(given),
    note: (message) => given.note(message),
    memoryLimit: given.memoryLimit,
    approve: given.approve?.bind(given),
    division: given.division,
  };
  let { mesh, levels, sampled } = await unfinishedMesh(domain, host, use);
  const rest = { ...domain, refine: levels };
  checkSize(mesh.cellCount, mesh.dimension, rest, host, shapeDegree(mesh));
  const deferred = sampled ? levels : levelsToDefer(mesh.cellCount, mesh.dimension, rest, host);
  for (; levels > deferred; levels--) mesh = refineMesh(mesh);
  const { scale } = domain;
  const source = mesh;
  // The mesher's only inner surfaces are plates, which are walls whatever names the case uses.
  if (domain.origin.kind !== "outline") mesh = openWalls(mesh, use.boundaries ?? [], host.note, levels);
  else if (mesh.interfaces?.length) mesh = slit(mesh, mesh.interfaces);
  if (scale !== undefined) mesh = scaleMesh(mesh, scale);
  return levels > 0 ? ({ ...mesh, deferredLevels: levels, source, scale, sampled } as DeferredMesh) : mesh;
}

// The one path from raw nodes, cells and tagged facets to a checked mesh.

import type { Mesh, Region } from "../mesh.ts";
import { regionCells } from "../regions.ts";
import { matchParts } from "../topology/connectivity.ts";
import { range, union } from "../topology/list.ts";
import { declaredPairs } from "../topology/periodic.ts";
import { formatGroups, refusal } from "../wording.ts";
import { type Arrangement, arrange } from "./arrange.ts";
import { type Adjacency, checkCuts, findAdjacency, overlapError } from "./conformity.ts";
import { curvedLattice, smoothInnerNodes } from "./curved.ts";
import type { RawMesh } from "./raw.ts";
import { splitIntoSimplices } from "./split.ts";
import { findTags } from "./tags.ts";
import { untangle } from "./untangle.ts";

export interface BuildOptions {
  /** The regions to keep, by name or number; by default all. */
  regions?: readonly string[];
  /** Cells of a higher degree are replaced by their interpolants of this one. */
  degree?: number;
  note?(message: string): void;
  /** For some cells of a checked mesh, which may fall into pieces that touch. */
  isPart?: boolean;
  /** Is told the cells' new order, and whether curved nodes were moved to untangle any. */
  onBuilt?(arranged: Arrangement, isMended: boolean): void;
}

function chooseCells(raw: RawMesh, names: readonly string[] | undefined): Int32Array {
  if (!names) return range(raw.cells.length / (raw.dimension + 1));
  return regionCells(raw, names, { file: raw.source?.file, key: "mesh.regions" });
}

/** Formats with one tag for each element repeat a cell that is in two groups. Its first copy joins them all. */
function withoutRepeats(raw: RawMesh, arranged: Arrangement): { raw: RawMesh; distinct: Int32Array } {
  const { cells, dimension, vertexCount, rawCells } = arranged;
  const first = matchParts(cells, dimension + 1, [[...range(dimension + 1)]], vertexCount);
  const kept = range(raw.cells.length / (dimension + 1));
  for (let cell = 0; cell < first.length; cell++) kept[rawCells[cell]] = rawCells[first[cell]];
  const regions = raw.regions?.map((region) => ({ ...region, cells: union([region.cells.map((cell) => kept[cell])]) }));
  return { raw: { ...raw, regions }, distinct: rawCells.filter((_, cell) => first[cell] === cell).sort() };
}

function connect(
  raw: RawMesh,
  chosen: Int32Array,
): { arranged: Arrangement; adjacency: Adjacency; regions?: Region[] } {
  const arranged = arrange(raw, chosen);
  const adjacency = findAdjacency(arranged);
  if (!adjacency.clash) return { arranged, adjacency, regions: renumberRegions(raw, arranged) };
  const { raw: merged, distinct } = withoutRepeats(raw, arranged);
  if (distinct.length === chosen.length) throw overlapError(arranged, adjacency.clash);
  return connect(merged, distinct);
}

function renumberRegions(raw: RawMesh, { rawCells }: Arrangement): Region[] | undefined {
  if (!raw.regions?.length) return undefined;
  const cellOf = new Int32Array(raw.cells.length / (raw.dimension + 1)).fill(-1);
  for (let cell = 0; cell < rawCells.length; cell++) cellOf[rawCells[cell]] = cell;
  return raw.regions.map(({ cells, ...group }) => {
    const sorted = cells.map((cell) => cellOf[cell]).sort();
    return { ...group, cells: sorted.subarray(sorted.lastIndexOf(-1) + 1) };
  });
}

/** Orients, renumbers and checks a mesh. Throws an InputError that names a faulty cell as its file does. */
export function buildMesh(given: RawMesh, options: BuildOptions = {}): Mesh {
  const { regions, degree = 4, note = () => {} } = options;
  const raw = splitIntoSimplices(given, note);
  const chosen = chooseCells(raw, regions);
  if (chosen.length === 0) throw refusal({ file: raw.source?.file, message: "the mesh has no cells" });

  const { arranged, adjacency, regions: groups } = connect(raw, chosen);
  const { dimension, vertexCount, cellCount, cells } = arranged;
  const { boundaries, interfaces, strays } = findTags(arranged, raw.boundaries);
  const mesh: Mesh = {
    dimension,
    vertexCount,
    cellCount,
    nodes: arranged.nodes,
    cells,
    edgeNodes: undefined,
    shape: undefined,
    exterior: adjacency.exterior,
    boundaries,
    periodic: undefined,
    interfaces,
    regions: groups,
  };
  const curved = raw.curvedNodes && curvedLattice(arranged, raw, raw.curvedNodes);
  let isMended = false;
  if (curved) {
    const lattice = curved.atDegree(Math.min(degree, curved.degree));
    if (raw.source?.file && lattice.degree > 2) smoothInnerNodes(lattice, mesh);
    isMended = untangle(lattice, mesh, { source: arranged.source, mendsAll: raw.mendsAll, note });
    if (lattice.bent.includes(1)) Object.assign(mesh, lattice.geometry());
  }
  options.onBuilt?.(arranged, isMended);
  if (!options.isPart) checkCuts(mesh, adjacency.pieces, arranged.source, note);
  mesh.periodic = raw.periodic && declaredPairs(mesh, raw.nodes, raw.periodic, arranged.vertexOf);
  if (!regions && strays.length > 0) note(`ignored facets of ${formatGroups(strays)} that are not sides of any cell`);
  if (
    !regions &&
    raw.source?.file &&
    mesh.regions &&
    mesh.regions.length > 1 &&
    mesh.regions.some(({ cells }) => cells.length < cellCount)
  )
    note(`the regions ${formatGroups(mesh.regions)} are all taken as fluid; mesh.regions chooses among them`);
  return mesh;
}

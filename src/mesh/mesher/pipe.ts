// A round pipe along x: the mesher's disc, drawn out into prisms.
import type { PipeOrigin } from "../../case/case.ts";
import type { RawBoundary, RawMesh } from "../construction/raw.ts";
import { curvedNodesOf, nodeKey } from "../geometry/elements.ts";
import { List, range } from "../topology/list.ts";
import { type MesherOptions, outlineCells, type SampledCells } from "./mesher.ts";

/** The prisms over a disc's cells, slice by slice. With `cellsIn` only over those, and with no boundaries. */
export function drawOut(
  disc: RawMesh,
  length: number,
  slices: number,
  cellsIn?: (slice: number) => Iterable<number>,
): RawMesh {
  const { degree = 2 } = disc;
  const [nodes, corners, curved] = [new List(Float64Array), new List(Int32Array), new List(Int32Array)];
  // Each node of the disc has a copy at every level at which a cell can have nodes.
  const count = disc.nodes.length / 2;
  const made = new Int32Array(count * (degree + 1)).fill(-1);
  let slice = 0;
  const nodeAt = (node: number, level: number): number => {
    const at = level * count + node;
    if (made[at] < 0) {
      made[at] = nodes.length / 3;
      nodes.append([
        length * ((slice * degree + level) / (slices * degree)),
        disc.nodes[2 * node],
        disc.nodes[2 * node + 1],
      ]);
    }
    return made[at];
  };
  const keys = curvedNodesOf("triangle", degree).map(nodeKey);
  const recipes = curvedNodesOf("prism", degree).map((node) => ({
    corner: node[0] % 3,
    slot: keys.indexOf(nodeKey(node.map((corner) => corner % 3))),
    level: node.filter((corner) => corner >= 3).length,
  }));
  const [rim, wall] = [cellsIn ? [] : disc.boundaries[0].vertices, new List(Int32Array)];
  const ends: Int32Array[] = [];
  const all = range(disc.cells.length / 3);
  for (; slice < slices; slice++) {
    for (const cell of cellsIn?.(slice) ?? all) {
      for (const level of [0, degree])
        for (let k = 0; k < 3; k++) corners.push(nodeAt(disc.cells[3 * cell + k], level));
      const own = disc.curvedNodes?.subarray(cell * keys.length) ?? [-1];
      for (const { corner, slot, level } of recipes)
        curved.push(own[0] < 0 ? -1 : nodeAt(slot < 0 ? disc.cells[3 * cell + corner] : own[slot], level));
    }
    for (let i = 0; i < rim.length; i += 2)
      wall.append([nodeAt(rim[i], 0), nodeAt(rim[i + 1], 0), nodeAt(rim[i + 1], degree), nodeAt(rim[i], degree)]);
    if (!cellsIn && slice === 0) ends[0] = disc.cells.map((node) => nodeAt(node, 0));
    if (!cellsIn && slice === slices - 1) ends[1] = disc.cells.map((node) => nodeAt(node, degree));
    made.copyWithin(0, degree * count).fill(-1, count);
  }
  const boundaries: RawBoundary[] = [
    { name: "inlet", vertices: ends[0] },
    { name: "outlet", vertices: ends[1] },
    { name: "wall", vertices: new Int32Array(), quadrilaterals: wall.view() },
  ];
  const blocks = [{ kind: "prism" as const, corners: corners.view(), curvedNodes: curved.view() }];
  return {
    dimension: 3,
    nodes: nodes.view(),
    cells: new Int32Array(),
    degree,
    blocks,
    boundaries: cellsIn ? [] : boundaries,
    mendsAll: true,
  };
}

export function pipeCells(
  { radius, length, size, slices: coarse, layers }: PipeOrigin,
  options: MesherOptions,
): SampledCells {
  const side = { name: "wall", layers };
  const { raw: disc, ...sampled } = outlineCells(
    { kind: "outline", outline: { kind: "circle", centre: [0, 0], radius, side }, holes: [], size, growth: 0.3 },
    {
      ...options,
      admit: (cells) => options.admit?.(3 * coarse * cells),
      levelsToDefer: (cells) => options.levelsToDefer?.(3 * coarse * cells) ?? 0,
    },
  );
  const slices = coarse * 2 ** sampled.refined;
  return { ...sampled, raw: drawOut(disc, length, slices), pipe: { length, slices, triangles: disc.cells } };
}

// The parts of several ranks, made in one process, and their comparison with the mesh of a serial run.
import { expect } from "vitest";
import { checkCase } from "../../src/case/check.ts";
import { Cut } from "../../src/distributed/partition.ts";
import { refinedPart } from "../../src/distributed/refined-part.ts";
import { wholeDomain } from "../../src/fem/subdomain.ts";
import { mapPoint } from "../../src/mesh/geometry/cell-map.ts";
import { regionNumbers } from "../../src/mesh/regions.ts";
import { nodeHost } from "../../src/node/host.ts";
import { meshOf } from "../../src/run/discretize.ts";

const WAITING = Symbol("waiting for the other ranks");

/** Each rank's result. A rank stops at a joint call that not all have reached, and is started again once they have. */
export function onPretendRanks(count, work) {
  const meetings = [];
  for (;;) {
    const results = Array.from({ length: count }, (_, rank) => {
      const complete = meetings.filter((values) => Object.keys(values).length === count).length;
      let calls = 0;
      const share = (value) => {
        if (calls < complete) return meetings[calls++];
        meetings[calls] ??= [];
        meetings[calls][rank] = value;
        throw WAITING;
      };
      try {
        return work({ rank, count, share, any: (holds) => share(holds).includes(true) });
      } catch (error) {
        if (error === WAITING || error instanceof Error) return error;
        throw error;
      }
    });
    if (!results.includes(WAITING)) return results;
  }
}

const reportsTo = (said) => ({ note: (text) => said.push(text), warn: (text) => said.push(`warning: ${text}`) });

export const caseOf = (input) => checkCase({ viscosity: 1, time: "steady", ...input });

export async function serialDomain(theCase) {
  const said = [];
  const reports = reportsTo(said);
  return { ...wholeDomain(theCase, await meshOf(theCase, nodeHost, reports.note), reports), said };
}

/** The last `levels` refinements are the ranks'. Short runs of cells go to each in turn, which makes many cuts. */
export async function partsOf(theCase, count, levels, runLength = 3) {
  const loading = [];
  const coarse = await meshOf(theCase, nodeHost, reportsTo(loading).note, { saved: { refinedInParts: levels } });
  expect(coarse.deferredLevels).toBe(levels);
  const owners = new Int32Array(coarse.cellCount).map((_, cell) => Math.floor(cell / runLength) % count);
  return onPretendRanks(count, (ranks) => {
    const said = [...loading];
    return { ...refinedPart(theCase, coarse, new Cut(owners, ranks.rank), ranks, reportsTo(said)), said };
  });
}

/** It lies off every axis of symmetry, so it tells the order of a cell's vertices too. */
const SKEW_POINT = { 2: [0.2, 0.3, 0.5], 3: [0.1, 0.2, 0.3, 0.4] };

/** For each cell of the parts, the serial mesh's cell that has the same map. */
function serialCells(whole, parts) {
  const pointOf = (mesh, cell) => mapPoint(mesh, cell, SKEW_POINT[mesh.dimension]);
  const size = whole.nodes.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  const keyOf = (mesh, cell) =>
    pointOf(mesh, cell)
      .map((x) => Math.round((x / size) * Math.PI * 1e8 + 0.123))
      .join();
  const cells = new Map(Array.from({ length: whole.cellCount }, (_, cell) => [keyOf(whole, cell), cell]));
  return parts.map(({ part: { mesh } }) =>
    Array.from({ length: mesh.cellCount }, (_, cell) => cells.get(keyOf(mesh, cell))),
  );
}

const rising = (values) => [...values].sort((a, b) => a - b);
const upTo = (count) => Array.from({ length: count }, (_, i) => i).join();

/** Checks that the parts make up the serial run's discrete problem. Returns their numbers for its nodes. */
export function expectSameProblem(serial, parts) {
  for (const part of parts) if (part instanceof Error) throw part;
  const cells = serialCells(serial.mesh, parts);
  expect(rising(cells.flat()).join()).toBe(upTo(serial.mesh.cellCount));
  /** Checks that a value at the serial run's nodes and one at the parts' match one to one. Returns the latter by the former. */
  const expectOneToOne = (field, ofSerial, ofPart) => {
    const forth = new Map();
    let clashes = 0;
    for (const [rank, { part }] of parts.entries()) {
      const perCell = part[field].cellNodes.length / part.mesh.cellCount;
      part[field].cellNodes.forEach((node, at) => {
        const key = ofSerial(serial[field].cellNodes[cells[rank][Math.floor(at / perCell)] * perCell + (at % perCell)]);
        if (!forth.has(key)) forth.set(key, ofPart(part, node));
        else if (forth.get(key) !== ofPart(part, node)) clashes++;
      });
    }
    expect([clashes, new Set(forth.values()).size], field).toEqual([0, forth.size]);
    return forth;
  };
  const numbers = ["velocity", "pressure"].map((field) => {
    const bySerial = expectOneToOne(field, Number, (part, node) => part[field].originals[node]);
    expect(rising(bySerial.values()).join()).toBe(upTo(serial[field].count));
    for (const { part } of parts) expect(new Set(part[field].originals).size).toBe(part[field].count);
    return Array.from({ length: bySerial.size }, (_, node) => bySerial.get(node)).join();
  });
  const pieces = expectOneToOne(
    "pressure",
    (node) => serial.closed[node],
    (part, node) => part.closed[node],
  );
  expect(pieces.get(-1) ?? -1).toBe(-1);
  expect([...pieces.values()].includes(-1)).toBe(pieces.has(-1));

  const inSerial = (facetsOf) =>
    rising(
      parts.flatMap((own, rank) => Array.from(facetsOf(own), (facet) => 4 * cells[rank][facet >> 2] + (facet & 3))),
    );
  expect(inSerial(({ part }) => part.mesh.exterior)).toEqual([...serial.mesh.exterior]);
  serial.boundaries.parts.forEach(({ facets }, i) => {
    expect(inSerial(({ part, settled }) => part.facets(settled.boundaries.parts[i].facets))).toEqual([...facets]);
  });
  serial.numbered.forEach(({ facets }, i) => {
    expect(inSerial(({ part, settled }) => part.facets(settled.numbered[i].facets))).toEqual([...facets]);
  });
  const regions = regionNumbers(serial.mesh);
  parts.forEach(({ part, settled, said }, rank) => {
    expect(part.whole).toMatchObject({ nodeCount: serial.velocity.count, pressureCount: serial.pressure.count });
    expect(settled.boundaries.parts.map(({ entry }) => entry)).toEqual(
      serial.boundaries.parts.map(({ entry }) => entry),
    );
    expect(regionNumbers(part.mesh).join()).toBe(cells[rank].map((cell) => regions[cell]).join());
    expect(said).toEqual(serial.said);
  });
  return { numbers, identity: parts[0].part.whole.identity };
}

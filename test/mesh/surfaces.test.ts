import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { simulate } from "../../src/index.ts";
import { describeMesh } from "../../src/mesh/info.ts";
import { markBluntEnds } from "../../src/mesh/surface/blunt-ends.ts";
import { cleanSurface } from "../../src/mesh/surface/clean.ts";
import { capEnds } from "../../src/mesh/surface/ends.ts";
import { namePatches } from "../../src/mesh/surface/names.ts";
import { dihedralAngles, segment } from "../../src/mesh/surface/patches.ts";
import { runGmsh } from "../../src/node/gmsh.ts";
import { scratchFolder } from "../support/scratch.ts";
import { load, randomNumbers, refusalOf } from "./support.ts";

const hasGmsh = !spawnSync("gmsh", ["--version"]).error;

/** The triangles of a profile of [x, radius] turned about x. `shake` may move each vertex. */
function revolved(profile, sides = 24, shake = (point, _ring) => point) {
  const rings = profile.map(([x, r], ring) =>
    Array.from({ length: sides }, (_, i) =>
      shake([x, r * Math.cos((2 * Math.PI * i) / sides), r * Math.sin((2 * Math.PI * i) / sides)], ring),
    ),
  );
  return rings.slice(1).flatMap((ring, k) =>
    ring.flatMap((_, i) => [
      [rings[k][i], rings[k][(i + 1) % sides], ring[(i + 1) % sides]],
      [rings[k][i], ring[(i + 1) % sides], ring[i]],
    ]),
  );
}

const tube = (from, to, radius) =>
  revolved([
    [from, 0],
    [from, radius],
    [to, radius],
    [to, 0],
  ]);

function text(solids) {
  const facet = (corners) =>
    `facet normal 0 0 0\nouter loop\n${corners.map((p) => `vertex ${p.join(" ")}\n`).join("")}endloop\nendfacet\n`;
  return Object.entries(solids)
    .map(([name, triangles]: [string, number[][][]]) => `solid ${name}\n${triangles.map(facet).join("")}endsolid\n`)
    .join("");
}

function binary(triangles) {
  const bytes = Buffer.alloc(84 + 50 * triangles.length);
  bytes.write("solid, says the header of many a binary file");
  bytes.writeUInt32LE(triangles.length, 80);
  for (const [t, corners] of triangles.entries())
    for (const [i, value] of corners.flat().entries()) bytes.writeFloatLE(value, 96 + 50 * t + 4 * i);
  return bytes;
}

const open = (contents, options = {}, notes = [], path = "part.stl") =>
  load({ [path]: contents }, { origin: { kind: "file", path, ...options }, host: { runGmsh }, notes });
const areas = ({ boundaryDetails }) => Object.fromEntries(boundaryDetails.map(({ name, measure }) => [name, measure]));

describe.runIf(hasGmsh)("an STL file", () => {
  test("of an open pipe in millimetres carries Poiseuille's flow", async () => {
    const { monitors } = await simulate({
      mesh: {
        data: binary(
          revolved(
            [
              [0, 2],
              [8, 2],
            ],
            96,
          ),
        ),
        scale: 0.001,
        size: 1.3,
      },
      viscosity: 1e-3,
      boundaries: { end1: { pressure: 1e-3 }, end2: "outflow", wall: "wall" },
      time: "steady",
      monitors: { q: { flux: "end2" }, u: { probe: "u", at: [0.004, 0, 0] } },
    });
    expect(monitors.q.last / ((Math.PI * 0.002 ** 4 * 1e-3) / (8 * 1e-3 * 0.008))).toBeCloseTo(1, 1.8);
    expect(monitors.u.last).toBeGreaterThan(0);
  });

  test("of a noisy cone has one wall and two ends, open or capped", async () => {
    const profile = Array.from({ length: 21 }, (_, i) => [i / 5, 1 - i / 80]);
    for (const isCapped of [false, true]) {
      const random = randomNumbers(7);
      const shake = ([x, y, z]) => {
        const factor = 1 + 0.1 * (random() - 0.5);
        return [x + (isCapped && (x === 0 || x === 4) ? 0 : 0.12 * (random() - 0.5)), y * factor, z * factor];
      };
      const triangles = revolved(isCapped ? [[0, 0], ...profile, [4, 0]] : profile, 30, shake);
      const info = describeMesh(await open(binary(triangles), { size: 0.5 }));
      expect(Object.keys(areas(info))).toEqual(["end1", "end2", "wall"]);
      expect(areas(info).end1 / Math.PI).toBeCloseTo(1, 1);
      expect(info.boundaryDetails[0].to[0] - info.boundaryDetails[0].from[0]).toBeLessThan(0.05);
      expect(Math.abs(info.measure / ((4 * Math.PI * (1 + 0.75 + 0.75 ** 2)) / 3) - 1)).toBeLessThan(
        isCapped ? 0.02 : 0.07,
      );
      expect(info.quality.worstShape).toBeGreaterThan(0.2);
    }
  });

  test("has an end where a flat lid is rounded off, but not at a dome", async () => {
    const arc = (x, r, radius, turn) =>
      Array.from({ length: 6 }, (_, i) => [
        x + turn * radius * Math.cos((i * Math.PI) / 10),
        r + radius * Math.sin((i * Math.PI) / 10),
      ]);
    const profile = [[0, 0], ...arc(0.2, 0.8, 0.2, -1), ...arc(1, 0, 1, 1).reverse()];
    const { boundaryDetails } = describeMesh(await open(binary(revolved(profile)), { size: 0.8 }));
    expect(boundaryDetails.map(({ name, to }) => [name, to[0]])).toEqual([
      ["end1", expect.closeTo(0.24, 1)],
      ["wall", expect.closeTo(2, 1)],
    ]);
  });

  test("keeps the names of its solids, and is split at sharp edges without them", async () => {
    const step = [
      [0, 1],
      [1, 1],
      [1, 0.5],
      [2, 0.5],
    ];
    const named = {
      inlet: revolved([
        [0, 0],
        [0, 1],
      ]),
      pipe: revolved(step),
    };
    expect(Object.keys(areas(describeMesh(await open(text(named), { size: 0.6 }))))).toEqual(["inlet", "pipe", "end1"]);
    const plain = areas(describeMesh(await open(text({ part: revolved(step) }), { size: 0.6 })));
    const expected = { end1: 1, end2: 0.25, surface1: 2, surface2: 1, surface3: 0.75 };
    for (const [name, area] of Object.entries(expected)) expect(plain[name] / Math.PI).toBeCloseTo(area, 1);
  });

  test("may be a body in a box", async () => {
    const info = describeMesh(
      await open(binary(tube(0, 1, 0.5)), { size: 0.5, inside: { from: [-1, -1, -1], to: [3, 1, 1], size: 1 } }),
    );
    expect(Object.keys(info.boundaries)).toEqual(["left", "right", "bottom", "top", "back", "front", "body"]);
    expect(info.measure).toBeCloseTo(16 - 3 * Math.sin(Math.PI / 12), 2);
  });
});

test("the steps of voxels make one wall between open ends, however large the caps' triangles are", () => {
  const stairs = Array.from({ length: 80 }, (_, i) => [0.15 * Math.ceil(i / 2), 1 + 0.15 * ((i >> 1) % 2)]);
  const points = Float64Array.from(revolved(stairs, 60).flat(2));
  const triangles = Int32Array.from({ length: points.length / 3 }, (_, i) => i);
  const loose = { points, triangles, patches: new Int32Array(triangles.length / 3) };
  const ignore = () => {};
  const surface = capEnds(cleanSurface(loose, "scan.stl", ignore), "scan.stl", ignore);
  const names = namePatches(segment(surface, dihedralAngles(surface), 0.4).patches).map(({ name }) => name);
  expect(names.sort()).toEqual(["end1", "end2", "wall"]);
});

test.each([1, 2, 3, 4])("the flat spots of a noisy dome are not ends (seed %i)", (seed) => {
  const random = randomNumbers(seed);
  const profile = Array.from({ length: 17 }, (_, i) => [
    -Math.cos((i * Math.PI) / 16),
    i % 16 ? Math.sin((i * Math.PI) / 16) : 0,
  ]);
  const ball = revolved(profile, 24, (point, ring) => {
    const factor = ring % 16 ? 1 + 0.06 * profile[ring][1] * (random() - 0.5) : 1;
    return point.map((value) => factor * value);
  });
  const loose = {
    points: Float64Array.from(ball.flat(2)),
    triangles: Int32Array.from({ length: 3 * ball.length }, (_, i) => i),
    patches: new Int32Array(ball.length),
  };
  const notes = [];
  const note = (message) => notes.push(message);
  markBluntEnds(
    cleanSurface(loose, "ball.stl", () => {}),
    0.04,
    "ball.stl",
    note,
  );
  expect(notes).toEqual([]);
});

describe("a surface is refused with the place", () => {
  const rings = revolved([0, 1, 2, 3].map((x) => [x, 1]));
  const shifted = tube(0, 2, 1).map((corners) => corners.map(([x, y, z]) => [x + 1, y + 0.7, z]));
  test.each([
    [binary(rings.toSpliced(48, 2)), {}, /leaks: it has a hole of 4 edges, 2.52 round, at \(1.5, 0.98\d+, 0.129\d+\)/],
    [binary([...tube(0, 2, 1), ...shifted]), {}, /crosses itself at \([12]/],
    [
      binary([
        ...tube(0, 2, 1),
        [
          [0, 1, 0],
          [2, 1, 0],
          [1, 3, 0],
        ],
      ]),
      {},
      /more than two triangles share the edge at \(1, 1, 0\)/,
    ],
    [binary(rings), { inside: { from: [-1, -2, -2], to: [4, 2, 2] } }, /leaks.*A body must be closed/],
    [
      binary(tube(0, 2, 1)),
      { inside: { from: [1, -2, -2], to: [4, 2, 2] } },
      /^mesh.inside: .*runs from \(0, -1, -1\)/,
    ],
    [binary(tube(0, 2, 1)), { size: 1e-4 }, /^mesh.size: .*past the limit/],
    [binary(rings).subarray(0, -7), {}, /144 triangles are announced.*truncated/],
    [text({ a: rings }).replace("endloop", "vertex"), {}, /^part.stl:7: expected "endloop"/],
    [text({ a: [] }), {}, /no triangles/],
  ])("fault %#", async (contents, options, message) => {
    expect(await refusalOf(open(contents, options))).toMatch(message);
  });
});

test.runIf(hasGmsh)("a STEP file's faces are joined where they meet smoothly, and named by size", async () => {
  const [script, step] = ["part.geo", "part.step"].map((name) => join(scratchFolder(), name));
  const geometry = `SetFactory("OpenCASCADE"); Cylinder(1) = {0, 0, 0, 3, 0, 0, 1}; Cone(2) = {3, 0, 0, 2, 0, 0, 1, 0.6};\n`;
  writeFileSync(script, geometry);
  spawnSync("gmsh", [script, "-0", "-o", step]);
  const notes = [];
  const info = describeMesh(await open(readFileSync(step), { size: 0.8 }, notes, "part.step"));
  expect(notes[0]).toMatch(/in millimetres.*mesh.scale: 0.001/);
  expect(Object.keys(areas(info))).toEqual(["end1", "end2", "wall"]);
  expect(areas(info).end2).toBeCloseTo(0.36 * Math.PI, 3);
  expect(info.measure / (Math.PI * (3 + (2 * (1 + 0.6 + 0.36)) / 3))).toBeCloseTo(1, 3);
});

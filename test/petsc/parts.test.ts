import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sourceOf } from "../../src/output/bytes.ts";
import { readSavedRun } from "../../src/run/saved-run.ts";
import { OUTLINE, withSurfaces } from "../distributed/cases.ts";
import { box, rectangle, run } from "../fem/flows.ts";
import { eddyline } from "../support/command-line.ts";
import { CHANNEL } from "./cases.ts";
import { expectAlike, folderWith, runOn } from "./support.ts";

const summaryIn = (cwd) => JSON.parse(readFileSync(join(cwd, "flow.results/summary.json"), "utf8"));
const output = { checkpoints: { every: 1 }, report: false };

const checkpointIn = (cwd) =>
  join(cwd, "flow.results/checkpoints", readdirSync(join(cwd, "flow.results/checkpoints"))[0]);
const identityIn = (cwd) => readSavedRun(sourceOf(readFileSync(checkpointIn(cwd)))).identity;

/** A fin of no thickness and a rod, between periodic ends, with a vent that cuts across facets. */
const FINNED = {
  mesh: { ...OUTLINE, size: 0.2, refine: 2 },
  viscosity: 0.05,
  force: [1, 0],
  boundaries: {
    left: { periodic: "right" },
    vent: { where: "y == 1 && x > 0.83 && x < 1.31", type: "outflow" },
    default: "wall",
  },
  time: { end: 0.15, step: 0.05 },
  monitors: { fin: { force: "fin", direction: [1, 0] }, vent: { flux: "vent" }, p: { probe: "p", at: [1.7, 0.3] } },
};

test.each([
  ["the cells of an outline", FINNED],
  ["triangles", { ...CHANNEL, mesh: { ...rectangle([32, 16], [2, 1]), refine: 1 }, time: { end: 0.15, step: 0.05 } }],
  [
    "tetrahedra",
    {
      mesh: { ...box(3), refine: 2 },
      viscosity: 0.1,
      solver: "iterative",
      boundaries: {
        left: { velocity: ["t * y * z", 0, 0] },
        right: { windkessel: { proximal: 1, capacitance: 0.1, distal: 5 } },
        default: "wall",
      },
      time: { end: 0.15, step: 0.05 },
      monitors: { drag: { force: "bottom", direction: [1, 0, 0] }, p: { probe: "p", at: [0.2, 0.4, 0.6] } },
    },
  ],
])("%s that two ranks refined in parts go on serially, and on three", async (_, theCase) => {
  const cwd = folderWith({ ...theCase, output });
  const until = (end) => ["--resume", "--set", `time.end=${end}`];
  expect((await runOn(2, cwd, ...until(0.05))).status).toBe(0);
  expect(identityIn(cwd).refinedInParts).toBe(1);
  expect((await eddyline(cwd, "run", "flow.json", ...until(0.1))).stderr).toMatch(/Resuming from/);
  expect((await runOn(3, cwd, ...until(0.15))).stderr).toMatch(/Resuming from/);
  expectAlike(summaryIn(cwd), await run(theCase), 1e-6);
});

const STEP = { viscosity: 0.1, time: { end: 0.05, step: 0.05 }, solver: "iterative", output };

test.each([
  [
    "a periodic pipe",
    {
      mesh: { pipe: { radius: 1, length: 2, slices: 6 }, size: 1, refine: 1 },
      force: [1, "z", 0],
      boundaries: { inlet: { periodic: "outlet" }, wall: "wall" },
      monitors: { drag: { force: "wall", direction: [1, 0, 0] }, v: { probe: "v", at: [0.1, 0.2, 0.5] } },
    },
  ],
  [
    "a box with a sail",
    {
      mesh: { ...withSurfaces(3, 6, { sail: (x, y, z) => x === 0.5 && y < 0.7 && z > 0.2 && z < 0.7 }), refine: 1 },
      boundaries: { sail: "wall", lid: { where: "y == 1 && z < 0.76", velocity: ["t", 0, 0] }, default: "wall" },
      monitors: { drag: { force: "sail", direction: [1, 0, 0] }, p: { probe: "p", at: [0.45, 0.4, 0.5] } },
    },
  ],
])("%s that two ranks refine in parts agrees with a serial run", async (_, input) => {
  const theCase = { ...STEP, ...input };
  const cwd = folderWith(theCase);
  expect((await runOn(2, cwd)).status).toBe(0);
  expect(identityIn(cwd).refinedInParts).toBe(1);
  expectAlike(summaryIn(cwd), await run({ ...theCase, output: {} }), 1e-5);
});

test("ranks that refine in parts start from a state, and from a checkpoint of a serial run or of parts", async () => {
  const theCase = { ...CHANNEL, mesh: { ...rectangle([32, 16], [2, 1]), refine: 1 }, time: { end: 0.05, step: 0.05 } };
  const [serial, inParts] = [folderWith({ ...theCase, output }), folderWith({ ...theCase, output })];
  expect((await eddyline(serial, "run", "flow.json")).status).toBe(0);
  expect((await runOn(2, inParts)).status).toBe(0);
  const next = (from) => ({ ...theCase, initial: { from } });
  const expected = await run(next(join(serial, "flow.results")));
  for (const from of [join(inParts, "flow.results"), checkpointIn(serial), checkpointIn(inParts)]) {
    const cwd = folderWith({ ...next(from), output });
    expect((await runOn(2, cwd)).status).toBe(0);
    expect(identityIn(cwd).refinedInParts).toBe(1);
    expectAlike(summaryIn(cwd), expected, 1e-7, from);
  }
});

test("a `where` that selects no refined facet ends all ranks with one message", async () => {
  const boundaries = { ...CHANNEL.boundaries, vent: { where: "y == 1 && abs(x - 1) < 0.02", type: "outflow" } };
  const cwd = folderWith({ ...CHANNEL, mesh: { ...rectangle([32, 16], [2, 1]), refine: 1 }, boundaries });
  const { status, stderr } = await runOn(2, cwd);
  expect(status).toBe(2);
  expect(stderr.match(/selects no boundary facet/g)).toHaveLength(1);
});

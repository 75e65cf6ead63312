import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sourceOf } from "../../src/output/bytes.ts";
import { readSavedRun } from "../../src/run/saved-run.ts";
import { OUTLINE, withSurfaces } from "../distributed/cases.ts";
import { box, rectangle, run } from "../fem/flows.ts";
import { eddyline } from "../support/command-line.ts";
import { CHANNEL } from "./cases.ts";
import { EACH_CASE, expectAlike, folderWith, launchRanks, runOn } from "./support.ts";

const summaryIn = (cwd) => JSON.parse(readFileSync(join(cwd, "flow.results/summary.json"), "utf8"));
const output = { checkpoints: { every: 1 }, report: false };

const checkpointIn = (cwd) =>
  join(cwd, "flow.results/checkpoints", readdirSync(join(cwd, "flow.results/checkpoints"))[0]);
const identityIn = (cwd) => readSavedRun(sourceOf(readFileSync(checkpointIn(cwd)))).identity;

/** A fin of no thickness and a rod, between periodic ends, with a vent that cuts across facets. */
const FINNED = {
  mesh: { ...OUTLINE, size: 0.15, refine: 2 },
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

const STEP = { viscosity: 0.1, time: { end: 0.05, step: 0.05 }, solver: "iterative" };
const TRIANGLES = { ...CHANNEL, mesh: { ...rectangle([32, 16], [2, 1]), refine: 1 }, time: STEP.time };

const SOLIDS = {
  "a periodic pipe": {
    ...STEP,
    mesh: { pipe: { radius: 1, length: 6, slices: 12 }, size: 1, refine: 1 },
    force: [1, "z", 0],
    boundaries: { inlet: { periodic: "outlet" }, wall: "wall" },
    monitors: { drag: { force: "wall", direction: [1, 0, 0] }, v: { probe: "v", at: [0.1, 0.2, 0.5] } },
  },
  "a box with a sail": {
    ...STEP,
    mesh: { ...withSurfaces(3, 6, { sail: (x, y, z) => x === 0.5 && y < 0.7 && z > 0.2 && z < 0.7 }), refine: 1 },
    boundaries: { sail: "wall", lid: { where: "y == 1 && z < 0.76", velocity: ["t", 0, 0] }, default: "wall" },
    monitors: { drag: { force: "sail", direction: [1, 0, 0] }, p: { probe: "p", at: [0.45, 0.4, 0.5] } },
  },
};

async function onTwoRanks(cases) {
  const { status, stdout, stderr } = await launchRanks(2, folderWith(cases), EACH_CASE, "flow.json").done;
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return JSON.parse(stdout);
}

test("solids that two ranks refine in parts agree with a serial run", async () => {
  const summaries = await onTwoRanks(SOLIDS);
  for (const [name, theCase] of Object.entries(SOLIDS)) {
    expectAlike(summaries[name], await run(theCase), 1e-5, name);
    expect(summaries[name].refinedInParts).toBe(1);
  }
});

test("ranks that refine in parts start from a state or a checkpoint, and all learn of a fault", async () => {
  const [serial, inParts] = [folderWith({}), folderWith({ ...TRIANGLES, output })];
  await run({ ...TRIANGLES, output }, { out: join(serial, "flow.results") });
  expect((await runOn(2, inParts)).status).toBe(0);
  expect(identityIn(inParts).refinedInParts).toBe(1);
  const next = (from) => ({ ...TRIANGLES, initial: { from } });
  const vent = { where: "y == 1 && abs(x - 1) < 0.02", type: "outflow" };
  const { faulty, ...summaries } = await onTwoRanks({
    faulty: { ...TRIANGLES, boundaries: { ...CHANNEL.boundaries, vent } },
    state: next(join(inParts, "flow.results")),
    "a serial checkpoint": next(checkpointIn(serial)),
    "a checkpoint of parts": next(checkpointIn(inParts)),
  });
  expect(faulty.failure).toMatch(/selects no boundary facet/);
  const expected = await run(next(join(serial, "flow.results")));
  for (const [name, summary] of Object.entries(summaries)) {
    expectAlike(summary, expected, 1e-7, name);
    expect(summary.refinedInParts).toBe(1);
  }
  expectAlike(await run(next(checkpointIn(inParts))), expected, 1e-7);
});

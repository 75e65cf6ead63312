// The cylinder in 3D on one rank and on two, as whole processes. `--scale 0.62` takes a smaller mesh.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { cylinderMesh } from "../lib/cylinder-mesh.ts";
import { timeOnRanks } from "../lib/processes.ts";
import { against, atMost, printTable } from "../lib/table.ts";
import { channelFlow } from "../lib/timed-steps.ts";
import { ROOT, run } from "../setup/shell.mjs";

const STEPS = 6;
const { scale } = parseArgs({ options: { scale: { type: "string", default: "0.28" } }, strict: false }).values;

run(process.execPath, ["scripts/build-petsc.mjs"]);
const file = join(ROOT, "build/ranks.json");
const monitors = { drag: { force: "cylinder", direction: [1, 0, 0], scale: "20 / H" } };
writeFileSync(
  file,
  JSON.stringify({ ...channelFlow(cylinderMesh(3, Number(scale)), ["inlet", "outlet"], STEPS), monitors }),
);

const [one, two] = [1, 2].map((ranks) => timeOnRanks(ranks, file));
printTable(
  ["ranks", "unknowns", "seconds", "set-up", "preconditioners", "solves", "iterations", "MB of a rank", "drag"],
  [one, two].map(({ seconds, output: { ranks, unknowns, phases, iterations, peakMemoryMB, monitors } }) => {
    const spent = [seconds, phases.setup, phases.preconditioners, phases.solves];
    return [ranks, unknowns, ...spent, iterations, peakMemoryMB, monitors.drag.last.toFixed(8)];
  }),
);
printTable(
  ["", ""],
  [
    ["two ranks, times faster than one", against(one.seconds / two.seconds, 1.5)],
    [
      "memory of the larger of two ranks, as a share of one's",
      atMost(two.output.peakMemoryMB / one.output.peakMemoryMB, 0.65),
    ],
  ],
);

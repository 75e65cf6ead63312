// Schäfer and Turek's 3D-3Z in full, on half of the channel and one thread: errors against seconds, beside OpenFOAM.
// `--meshes` picks ours by their place in MESHES, from 1, and `--fineness` gives OpenFOAM's.
import { baseline, numbersOf } from "../lib/bench-flags.ts";
import { gmshMesh } from "../lib/cylinder-mesh.ts";
import { type PeerOutput, timeCopy, timeProcess } from "../lib/processes.ts";
import { against, atMost, type Cell, printTable } from "../lib/table.ts";
import { ROOT, run, say } from "../setup/shell.mjs";

/** Bayraktar, Mierka and Turek's largest drag and least lift. */
const PUBLISHED = { drag: 3.2978, lift: -0.011 };
/** On the mirrored meshes the stability of order 4 would limit the steps, and order 2 needs a third as many. */
const MESHES: Setting[] = [
  { script: "half", sizes: { near: 0.012, far: 0.16 }, set: [] },
  { script: "mirrored", sizes: { far: 0.16, wake: 0.1, growth: 0.35 }, set: ["time.order=2", "time.tolerance=1e-4"] },
  { script: "mirrored", sizes: { wake: 0.045, layers: 6 }, set: ["time.order=2"] },
];

interface Setting {
  script: string;
  sizes: Record<string, number>;
  set: string[];
}

interface Result {
  name: string;
  size: string;
  steps: number;
  seconds: number;
  megabytes: number;
  drag: number;
  lift: number;
}

function own({ script, sizes, set: changes }: Setting, copy = { name: "Eddyline", root: ROOT }): Result {
  const set = [`mesh=${gmshMesh(`scripts/bench/cases/cylinder3d-${script}.geo`, 3, sizes)}`, ...changes];
  // An earlier version may choose the slower solver.
  if (copy.root !== ROOT) set.push("solver=iterative");
  const { output, ...cost } = timeCopy(copy.root, "scripts/bench/cases/cylinder3d-full.yaml", set);
  const { unknowns, steps, monitors } = output;
  const size = `${unknowns.toLocaleString("en")} unknowns`;
  say(`${copy.name}, ${size}: ${cost.seconds} s, ${Math.round(cost.megabytes)} MB`);
  return { name: copy.name, size, steps, ...cost, drag: monitors.drag.max, lift: monitors.lift.min };
}

function openFoam(fineness: number): Result {
  run(process.execPath, ["scripts/setup.mjs", "openfoam"]);
  const words = ["/usr/bin/python3", "scripts/bench/peers/openfoam_cylinder3d.py", "--fineness", `${fineness}`];
  const { output, ...cost } = timeProcess<PeerOutput>(() => words);
  const { cells, steps, dragMax: drag, liftMin: lift } = output;
  say(`OpenFOAM, fineness ${fineness}: ${cost.seconds} s`);
  return { name: "OpenFOAM", size: `${cells.toLocaleString("en")} cells`, steps, ...cost, drag, lift };
}

const errorOf = (result: Result, key: "drag" | "lift", reference = PUBLISHED): number =>
  Math.abs(result[key] / reference[key] - 1);

const meshes = numbersOf("meshes", [1, 2, 3]).map((place) => MESHES[place - 1]);
const other = baseline();
const runs = meshes.map((setting) => own(setting));
const earlier = other && own(meshes[0], other);
const peers = numbersOf("fineness", [1, 1.5, 2]).map(openFoam);

printTable(
  ["", "size", "steps", "seconds", "MB", "largest drag", "error, %", "least lift", "error, %"],
  [...runs, ...peers, ...(earlier ? [earlier] : [])].map((result) => [
    ...[result.name, result.size, result.steps, result.seconds, result.megabytes],
    ...(["drag", "lift"] as const).flatMap((key) => [result[key].toPrecision(6), 100 * errorOf(result, key)]),
  ]),
);

const soonest = (drag: number, lift: number): number =>
  Math.min(...runs.filter((r) => errorOf(r, "drag") <= drag && errorOf(r, "lift") <= lift).map((r) => r.seconds));
const rows: Cell[][] = [["seconds to 0.1% in drag and 2% in lift", atMost(soonest(1e-3, 0.02), 300)]];
for (const finest of peers.slice(-1)) {
  const seconds = soonest(errorOf(finest, "drag"), errorOf(finest, "lift"));
  rows.push(["times sooner than OpenFOAM's last run, in both errors", against(finest.seconds / seconds, 20)]);
}
if (earlier) {
  rows.push([`times faster than ${earlier.name}`, earlier.seconds / runs[0].seconds]);
  rows.push(["the drag's difference from it", atMost(errorOf(runs[0], "drag", earlier), 2e-4)]);
  rows.push(["the lift's", atMost(errorOf(runs[0], "lift", earlier), 0.01)]);
}
printTable(["", ""], rows);

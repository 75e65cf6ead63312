// Whether `auto` takes the faster solver, and whether `eddyline check` foresees the peak memory.
// `--cases` picks rows by their place, from 1.
import type { Plan } from "../../src/run/plan.ts";
import { numbersOf } from "../lib/bench-flags.ts";
import { cylinderMesh, gmshMesh } from "../lib/cylinder-mesh.ts";
import { timeEddyline, timeProcess } from "../lib/processes.ts";
import { atMost, type Cell, printTable } from "../lib/table.ts";

const own = (name: string): string => `scripts/bench/cases/${name}.yaml`;
const half = `mesh=${gmshMesh("scripts/bench/cases/cylinder3d-half.geo", 3, { near: 0.012, far: 0.16 })}`;
const DYE = "scalars={c: {diffusivity: 1e-3, boundaries: {inlet: y}}}";

/** A name, a file and changes to it. The long runs are cut short. */
const CASES: [string, string, ...string[]][] = [
  ["duct", "examples/duct.yaml"],
  ["3D cylinder, steady", own("cylinder3d-steady"), `mesh=${cylinderMesh(3, 1)}`],
  ["the same with a dye", own("cylinder3d-steady"), `mesh=${cylinderMesh(3, 1)}`, DYE],
  ["cube", own("cube")],
  ["pipe", own("pipe")],
  ["3D-3Z at degree 2", own("cylinder3d-full"), half, "degree=2"],
  ["micromixer", "examples/micromixer.yaml"],
  ["heated cavity", "examples/heated-cavity.yaml"],
  ["cavity", "examples/cavity.yaml"],
  ["step", "examples/step.yaml"],
  ["cylinder to t = 2", "examples/cylinder.yaml", "time.end=2"],
  ["3D-3Z to t = 1", own("cylinder3d-full"), half, "time.end=1"],
  ...["aerofoil", "bifurcation", "convergence", "cylinder-meshed", "nozzle", "polar", "rayleigh-benard"].map(
    (name): [string, string] => [name, `examples/${name}.yaml`],
  ),
];

function compare([name, file, ...set]: (typeof CASES)[number]): Cell[] {
  const words = ["check", file, "--json", "--threads", "1", ...set.flatMap((change) => ["--set", change])];
  const plan = timeProcess<Plan>(() => [process.execPath, "dist/cli.js", ...words]).output;
  const [direct, iterative] = ["direct", "iterative"].map((solver) => timeEddyline(file, [...set, `solver=${solver}`]));
  const chosen = plan.solver === "direct" ? direct : iterative;
  const loss = atMost(chosen.seconds / Math.min(direct.seconds, iterative.seconds), 1.3);
  const miss = atMost(Math.abs(plan.memoryMB / chosen.megabytes - 1), 0.25);
  return [
    name,
    plan.unknowns,
    direct.seconds,
    iterative.seconds,
    plan.solver,
    loss,
    plan.memoryMB,
    chosen.megabytes,
    miss,
  ];
}

const places = numbersOf(
  "cases",
  CASES.map((_, i) => i + 1),
);
printTable(
  ["", "unknowns", "direct, s", "iterative, s", "auto", "over the better", "MB foreseen", "MB at the peak", "off by"],
  places.map((place) => compare(CASES[place - 1])),
);

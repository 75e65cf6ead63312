// The sparse LU on the cylinder's P2/P1 Jacobians, beside MUMPS and UMFPACK, and its ordering beside METIS's.
//   --quick     only the smallest 2D and 3D meshes
//   --no-peers  only our own times
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import type { MeshDomain } from "../../src/case/case.ts";
import { checkCase } from "../../src/case/check.ts";
import { Model } from "../../src/fem/model.ts";
import { KernelFactors, type Precision } from "../../src/kernel/fem.ts";
import type { Kernel } from "../../src/kernel/kernel.ts";
import { loadMesh } from "../../src/mesh/load.ts";
import { openKernel, packageRoot } from "../../src/node/backends.ts";
import { nodeHost } from "../../src/node/host.ts";
import { cylinderMesh } from "../lib/cylinder-mesh.ts";
import { peerEnvironment } from "../lib/processes.ts";
import {
  type CompressedRows,
  FactoredSystem,
  nestedDissection,
  type Pattern,
  streamThrough,
} from "../lib/sparse-matrices.ts";
import { type Cell, printTable } from "../lib/table.ts";

interface Problem {
  dimension: 2 | 3;
  scale: number;
  massCoefficient: number;
  /** How many times faster than the faster peer. Without them, only the fill is compared. */
  targets?: { factor: number; solve?: number };
}

/** Milliseconds, bytes, and the relative residual of one solve. */
interface Timing {
  factor: number;
  solve: number;
  residual: number;
  bytes?: number;
  stream?: number;
}

const PROBLEMS: Problem[] = [
  { dimension: 2, scale: 1, massCoefficient: 300, targets: { factor: 3, solve: 6 } },
  { dimension: 3, scale: 1, massCoefficient: 0, targets: { factor: 1 } },
  { dimension: 2, scale: 0.25, massCoefficient: 300, targets: { factor: 2, solve: 6 } },
  { dimension: 3, scale: 0.62, massCoefficient: 0 },
];
const FILL_TARGET = 1.1;
const STREAM_TARGET = 0.7;
const withPeers = !process.argv.includes("--no-peers");

function leastTime(task: () => void, budget = 1000): number {
  let least = Infinity;
  for (let runs = 0, spent = 0; runs < 2 || spent < budget; runs++) {
    const start = performance.now();
    task();
    const time = performance.now() - start;
    least = Math.min(least, time);
    spent += time;
  }
  return least;
}

/** Newton's matrix about a uniform stream. */
async function jacobian(kernel: Kernel, problem: Problem): Promise<FactoredSystem> {
  const { dimension, massCoefficient } = problem;
  const theCase = checkCase({
    mesh: cylinderMesh(dimension, problem.scale),
    viscosity: 1e-3,
    gradDiv: 0.01,
    boundaries: { outlet: "outflow", default: "wall" },
    time: "steady",
  });
  const context = { kernel, memoryLimit: Infinity, note() {}, warn() {} };
  const mesh = await loadMesh(theCase.domain as MeshDomain, { readFile: nodeHost.readFile, note() {} });
  const model = Model.serial(theCase, mesh, context);
  const speed = massCoefficient > 0 ? 1 : 0.2;
  const wind = kernel.doubles(Float64Array.from({ length: model.space.size }, (_, i) => (i % dimension ? 0 : speed)));
  const factors = new KernelFactors(model.constraints.system("all"));
  factors.assemble(
    model.problem({ time: 0, massCoefficient: massCoefficient, convection: "implicit" }).linearize(wind),
  );
  return new FactoredSystem(kernel, factors);
}

function multiply({ start, columns, values }: CompressedRows, x: Float64Array): Float64Array {
  return x.map((_, i) => {
    let sum = 0;
    for (let entry = start[i]; entry < start[i + 1]; entry++) sum += values[entry] * x[columns[entry]];
    return sum;
  });
}

const norm = (x: Float64Array): number => Math.sqrt(x.reduce((sum, value) => sum + value * value, 0));
const rightHandSide = (rows: CompressedRows): Float64Array =>
  multiply(
    rows,
    Float64Array.from({ length: rows.start.length - 1 }, (_, i) => Math.sin(i)),
  );

function timeOurs(kernel: Kernel, system: FactoredSystem, precision: Precision): Timing {
  const lu = system.analyse(nestedDissection(kernel, system.vertexGraph()));
  const factor = leastTime(() => lu.factor(system.matrix, precision));
  const rows = system.matrix.copy();
  const rhs = rightHandSide(rows);
  const x = kernel.doubles(rhs.length);
  const solve = leastTime(() => {
    x.view.set(rhs);
    lu.solve(x);
  });
  const residual = norm(multiply(rows, x.view).map((value, i) => value - rhs[i])) / norm(rhs);
  const [entries, bytes] = [lu.entries, lu.bytes(precision)];
  kernel.release(lu, x);
  const asManyBytes = kernel.doubles(Math.round(precision === "single" ? entries / 2 : entries));
  asManyBytes.view.fill(1); // or unwritten pages would all be one page of zeros
  const stream = kernel.threads === 1 ? leastTime(() => streamThrough(kernel, asManyBytes)) : undefined;
  kernel.release(asManyBytes);
  return { factor, solve, residual, bytes, stream };
}

function runPeer<Result>(name: string, arrays: Pattern & { rhs?: Float64Array }): Result {
  const folder = mkdtempSync(join(tmpdir(), "eddyline-bench-"));
  try {
    for (const [file, array] of Object.entries(arrays)) writeFileSync(join(folder, file), array);
    const script = join(packageRoot(), "scripts/bench/peers/sparse_solvers.py");
    const env = peerEnvironment();
    return JSON.parse(execFileSync("/usr/bin/python3", [script, name, folder], { env, encoding: "utf8" }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const [times, fills, ratios]: Cell[][][] = [[], [], []];
const libraries = new Set<string>();

function addTiming(name: string, solver: string, { factor, solve, residual, bytes, stream }: Timing): void {
  times.push([name, solver, factor, solve, residual.toExponential(0), bytes && bytes / 1e6, stream]);
}

function addRatio(name: string, what: string, value: number, bound: "≥" | "≤", target: number): void {
  const met = bound === "≥" ? value >= target : value <= target;
  ratios.push([name, what, value, `${bound} ${target}`, met ? "yes" : "missed"]);
}

function compareFill(name: string, kernel: Kernel, system: FactoredSystem): void {
  const graph = system.vertexGraph();
  const count = (ordering: string, order: Int32Array, time: number): number => {
    const lu = system.analyse(order);
    const { nonzeros, entries, flops } = lu;
    kernel.release(lu);
    fills.push([name, ordering, time, nonzeros / 1e6, entries / 1e6, flops / 1e9]);
    return entries;
  };
  const ours = count(
    "Eddyline",
    nestedDissection(kernel, graph),
    leastTime(() => nestedDissection(kernel, graph), 200),
  );
  if (!withPeers) return;
  const { order, time } = runPeer<{ order: number[]; time: number }>("metis", graph);
  addRatio(name, "entries / METIS's", ours / count("METIS", Int32Array.from(order), time), "≤", FILL_TARGET);
}

function comparePeers(name: string, rows: CompressedRows, ours: Timing, targets: Required<Problem>["targets"]): void {
  const peers = ["MUMPS", "UMFPACK"].map((solver) => {
    const timing = runPeer<Timing & { blas: string }>(solver.toLowerCase(), { ...rows, rhs: rightHandSide(rows) });
    addTiming(name, solver, timing);
    libraries.add(timing.blas);
    return timing;
  });
  const gain = (phase: "factor" | "solve"): number => Math.min(...peers.map((peer) => peer[phase])) / ours[phase];
  addRatio(name, "faster peer's factorization / ours", gain("factor"), "≥", targets.factor);
  if (targets.solve) {
    addRatio(name, "faster peer's solve / ours", gain("solve"), "≥", targets.solve);
    addRatio(name, "stream / solve", Number(ours.stream) / ours.solve, "≥", STREAM_TARGET);
  } else {
    addRatio(name, "memory / MUMPS's", Number(ours.bytes) / Number(peers[0].bytes), "≤", 1);
  }
}

async function measure(problem: Problem): Promise<void> {
  const kernel = await openKernel({ backend: "native", threads: 1 });
  const system = await jacobian(kernel, problem);
  const name = `${problem.dimension}D, ${system.matrix.size.toLocaleString("en")} free unknowns`;
  compareFill(name, kernel, system);
  if (problem.targets) {
    const ours = timeOurs(kernel, system, "single");
    addTiming(name, "addon", ours);
    addTiming(name, "addon, double", timeOurs(kernel, system, "double"));
    for (const options of [{ threads: availableParallelism() }, { backend: "wasm" as const }]) {
      const other = await openKernel({ backend: "native", ...options });
      const solver = options.backend ? "WASM" : `addon, ${other.threads} threads`;
      addTiming(name, solver, timeOurs(other, await jacobian(other, problem), "single"));
      other.close();
    }
    if (withPeers) comparePeers(name, system.matrix.copy(), ours, problem.targets);
  }
  kernel.close();
}

for (const problem of process.argv.includes("--quick") ? PROBLEMS.slice(0, 2) : PROBLEMS) await measure(problem);
printTable(["problem", "solver", "factor, ms", "solve, ms", "residual", "MB", "stream, ms"], times);
printTable(["problem", "ordering", "time, ms", "nonzeros, M", "stored, M", "Gflop"], fills);
console.log("Least times. Unless a row says otherwise, all use one thread, and our factors are in single precision.");
console.log("A stream reads as many bytes as the factors have, and only adds them up.");
if (withPeers) {
  console.log(`The peers work in double precision, with ${[...libraries].join(" and ")}.\n`);
  printTable(["problem", "ratio", "measured", "target", "met"], ratios);
}

// Runs the prebuilt addons under qemu-user: the arm64 one, and the x64 one on a processor without AVX.
// Each must load, choose its baseline instructions, and give the numbers that WASM gives here.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Summary } from "../src/output/results.ts";
import { main, ROOT, run, StepError } from "./setup/shell.mjs";
import { GNU_TRIPLES } from "./setup/tools.mjs";

const FOLDER = join(ROOT, "build/emulated");
const TOLERANCE = 1e-6;

const MACHINES: Record<string, string[]> = { arm64: ["qemu-aarch64"], x64: ["qemu-x86_64", "-cpu", "Nehalem"] };

/** Examples, made small. Between them they reach the elements in 2D and 3D, both solvers, and the transforms. */
const JOBS: Record<string, string[]> = {
  cavity: ["mesh.rectangle.cells=[8, 8]", "degree=3", "time={end: 0.3, step: 0.1}"],
  duct: ["mesh.box.cells=[4, 3, 3]", "solver=iterative"],
  "taylor-green": ["fourier.modes=[12, 20, 16]", "time.end=0.1"],
};

/** Node for another architecture comes from its npm package, since installing Debian's would replace this one. */
function nodeFor(arch: string): string[] {
  if (arch === process.arch) return [process.execPath];
  const name = `node-linux-${arch}`;
  const folder = join(FOLDER, name);
  const program = join(folder, "package/bin/node");
  if (!existsSync(program)) {
    mkdirSync(folder, { recursive: true });
    const pack = ["pack", "--silent", "--ignore-scripts", `${name}@20`];
    run("tar", ["-xzf", execFileSync("npm", pack, { cwd: folder, encoding: "utf8" }).trim()], { cwd: folder });
  }
  // The cross compiler brought that architecture's C and C++ libraries.
  return ["-L", `/usr/${GNU_TRIPLES[arch]}`, program];
}

function eddyline([program, ...launcher]: string[], ...args: string[]): unknown {
  const options = { cwd: ROOT, env: { ...process.env, PREBUILDS_ONLY: "1" }, encoding: "utf8" } as const;
  return JSON.parse(execFileSync(program, [...launcher, "dist/cli.js", ...args, "--json"], options));
}

function lastValues(launcher: string[], backend: string, job: string): number[] {
  const changes = [...JOBS[job], "output.report=false"].flatMap((change) => ["--set", change]);
  const flags = ["--backend", backend, "--threads", "2", "--out", join(FOLDER, "results"), "--overwrite"];
  const { monitors } = eddyline(launcher, "run", `examples/${job}.yaml`, ...changes, ...flags) as Summary;
  return Object.values(monitors).map(({ last }) => last);
}

await main(() => {
  if (process.platform !== "linux") throw new StepError("qemu-user runs only on Linux.");
  run(process.execPath, ["scripts/build.mjs", "wasm", "js"]);
  run(process.execPath, ["scripts/pack.mjs", "--addon-only"]);
  console.log("| addon | instructions | case | largest relative difference from WASM |\n|---|---|---|---|");
  for (const [arch, emulator] of Object.entries(MACHINES)) {
    const launcher = [...emulator, ...nodeFor(arch)];
    const { native } = (eddyline(launcher, "info") as { backends: Record<string, Record<string, string>> }).backends;
    if (native.instructions !== "baseline") throw new StepError(`On ${arch}: ${JSON.stringify(native)}`);
    for (const job of Object.keys(JOBS)) {
      const expected = lastValues([process.execPath], "wasm", job);
      const miss = Math.max(
        ...lastValues(launcher, "native", job).map((value, i) => Math.abs(value / expected[i] - 1)),
      );
      console.log(`| linux-${arch} | ${native.instructions} | ${job} | ${miss.toExponential(1)} |`);
      if (!(miss >= 0 && miss < TOLERANCE)) throw new StepError(`The ${arch} addon is off by more than ${TOLERANCE}.`);
    }
  }
});

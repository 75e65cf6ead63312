// Projects outside the checkout that install Eddyline.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";

/** What a user's shell would have: none of what `npm run` and Vitest add. */
const ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_)|npm_config_local_prefix|INIT_CWD|NODE_ENV|VITEST)/.test(name),
  ),
);

/** Returns the standard output. */
export function shell(cwd, program, ...args) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, env: ENV, encoding: "utf8", maxBuffer: 2 ** 28 });
  expect(status, `${program} ${args.join(" ")}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

export function installInto(folder, ...args) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), '{"private": true, "type": "module"}');
  shell(folder, "npm", "install", "--prefer-offline", "--no-audit", ...args);
}

const SHORT = "time.end=0.2";

function runCylinder(folder, backend) {
  const bin = join(folder, "node_modules/.bin/eddyline");
  shell(folder, bin, "init", "cylinder");
  shell(folder, bin, "run", "cylinder.yaml", "--set", SHORT, "--backend", backend, "--out", backend);
  expect(readFileSync(join(folder, backend, "report.html"), "utf8")).toContain("uPlot");
  return JSON.parse(readFileSync(join(folder, backend, "summary.json"), "utf8"));
}

/** Expects the installed package to give the numbers of the checkout's own build. */
export function expectMainJob(folder) {
  const own = ["dist/cli.js", "run", "examples/cylinder.yaml", "--set", SHORT, "--backend", "wasm", "--json"];
  const { drag } = JSON.parse(shell(".", process.execPath, ...own, "--out", join(folder, "checkout"))).monitors;
  expect(drag.last).toBeGreaterThan(0.1);
  for (const backend of ["auto", "wasm"]) {
    const summary = runCylinder(folder, backend);
    expect(summary.backend).toBe(backend === "auto" ? "native" : "wasm");
    expect(summary.monitors.drag.last).toBeCloseTo(drag.last, 4);
  }
}

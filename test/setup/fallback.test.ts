import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BIN, launch } from "../support/command-line.ts";
import { scratchFolder } from "../support/scratch.ts";

test.each([
  ["is missing", undefined, /there is no addon for \w+-\w+ \(get a C\+\+20 compiler/],
  ["is damaged", "not a library", /eddyline\.node: .*\(an install from the git URL builds/],
])("an addon that %s gives way to WASM, with the reason", async (_, contents, reason) => {
  const folder = scratchFolder();
  mkdirSync(join(folder, "build/Release"), { recursive: true });
  if (contents) writeFileSync(join(folder, "build/Release/eddyline.node"), contents);
  const eddyline = (...args) => launch(".", "env", `EDDYLINE_PREBUILD=${folder}`, process.execPath, BIN, ...args).done;
  const { auto, backends } = JSON.parse((await eddyline("info", "--json")).stdout);
  expect(auto).toBe("wasm");
  expect(backends.native.reason).toMatch(reason);
  const run = [
    "run",
    "examples/convergence.yaml",
    "--set",
    "time.end=0.05",
    "--set",
    "output.report=false",
    "--json",
    "--out",
    join(folder, "out"),
  ];
  const { stdout, stderr } = await eddyline(...run);
  expect(JSON.parse(stdout).backend).toBe("wasm");
  expect(stderr).toMatch(reason);
  expect((await eddyline(...run, "--overwrite", "--backend", "native")).status).toBe(2);
});

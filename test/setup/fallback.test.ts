import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { builtCli } from "../support/built.ts";
import { scratchFolder } from "../support/scratch.ts";

test.each([
  ["is missing", undefined, /there is no addon for \w+-\w+ \(get a C\+\+20 compiler/],
  ["is damaged", "not a library", /eddyline\.node: .*\(an install from the git URL builds/],
])("an addon that %s gives way to WASM, with the reason", (_, contents, reason) => {
  const folder = scratchFolder();
  mkdirSync(join(folder, "build/Release"), { recursive: true });
  if (contents) writeFileSync(join(folder, "build/Release/eddyline.node"), contents);
  const options = { env: { ...process.env, EDDYLINE_PREBUILD: folder } };
  const { auto, backends } = JSON.parse(builtCli(["info", "--json"], options).stdout);
  expect(auto).toBe("wasm");
  expect(backends.native.reason).toMatch(reason);
  const run = ["run", "examples/convergence.yaml", "--set", "time.end=0.05", "--json", "--out", join(folder, "out")];
  const { stdout, stderr } = builtCli(run, options);
  expect(JSON.parse(stdout).backend).toBe("wasm");
  expect(stderr).toMatch(reason);
  expect(builtCli([...run, "--overwrite", "--backend", "native"], options).status).toBe(2);
});

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { mpirun } from "../../scripts/lib/mpirun.ts";
import { BIN, launch } from "../support/command-line.ts";
import { scratchFolder } from "../support/scratch.ts";

/** A new folder with flow.json. */
export function folderWith(input) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "flow.json"), JSON.stringify(input));
  return cwd;
}

export const launchRanks = (ranks, cwd, ...words) => launch(cwd, ...mpirun(ranks), process.execPath, ...words);

export const EACH_CASE = fileURLToPath(new URL("each-case.mjs", import.meta.url));

/** Runs flow.json on the petsc back end. */
export const runOn = (ranks, cwd, ...flags) =>
  launchRanks(ranks, cwd, BIN, "run", "flow.json", "--backend", "petsc", ...flags).done;

function figuresOf({ monitors, errors }) {
  return { ...Object.fromEntries(Object.entries(monitors).map(([name, { last }]) => [name, last])), ...errors };
}

export function expectAlike(summary, serial, tolerance, name = "") {
  const { status, unknowns, steps, time } = serial;
  expect.soft(summary, `${name} ${summary.failure ?? ""}`).toMatchObject({ status, unknowns, steps, time });
  const [found, expected] = [summary.monitors ? figuresOf(summary) : {}, figuresOf(serial)];
  expect(Object.keys(expected).length).toBeGreaterThan(0);
  for (const [key, value] of Object.entries(expected)) {
    expect.soft(Math.abs(found[key] - value), `${name} ${key}`).toBeLessThan(tolerance * (1 + Math.abs(value)));
  }
}

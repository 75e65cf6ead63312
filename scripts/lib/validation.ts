// What the finite-element studies of scripts/validate share.
import { join } from "node:path";
import { createSimulation, type Options, type Result, type Simulation, simulate } from "../../src/index.ts";
import { ROOT } from "../setup/shell.mjs";
import { printTable } from "./table.ts";

/** `--full` asks for the papers' own sizes, which take far longer. */
export const FULL = process.argv.includes("--full");

/** John (2004), for the cylinder 2D-3. */
export const JOHN = { drag: 2.950921575, dragAt: 3.93625, lift: 0.47795, liftAt: 5.693125, dp: -0.1116 };

/** The `scale` of cases/cylinder-2d3.yaml that gives about the 6,624 cells of the papers of 2021 and 2025. */
export const PAPER_SCALE = 0.45;

/** Values for keys of a case, as `--set` takes them. */
export type Changes = Record<string, unknown>;

export const casePath = (name: string): string => join(ROOT, "scripts/validate/cases", `${name}.yaml`);
export const examplePath = (name: string): string => join(ROOT, "examples", `${name}.yaml`);

/** On one thread, so that the step counts repeat on any number of cores. */
export function optionsFor(changes: Changes = {}): Pick<Options, "set" | "threads"> {
  return { threads: 1, set: Object.entries(changes).map(([key, value]) => `${key}=${JSON.stringify(value)}`) };
}

export const solve = (file: string, changes?: Changes): Promise<Result> => simulate(file, optionsFor(changes));

/** Lends a simulation that has taken no step. */
export async function using<T>(
  file: string,
  changes: Changes,
  use: (simulation: Simulation) => Promise<T>,
): Promise<T> {
  const simulation = await createSimulation(file, optionsFor(changes));
  try {
    return await use(simulation);
  } finally {
    simulation.dispose();
  }
}

/** Prints a claim with its verdict. One that fails makes the script fail. */
export function claim(text: string, holds: boolean): void {
  console.log(`- ${holds ? "holds" : "MISSED"}: ${text}`);
  if (!holds) process.exitCode = 1;
}

export type Comparison = [quantity: string, measured: number, published: number, allowed: number];

/** A table of values beside the published ones, with the gap that each is allowed. */
export function compare(rows: readonly Comparison[], gaps: "relative" | "absolute" = "relative"): void {
  const gapOf = ([, measured, published]: Comparison): number =>
    Math.abs(measured - published) / (gaps === "relative" ? Math.abs(published) : 1);
  printTable(
    ["", "Eddyline", "published", `${gaps} gap`, "allowed"],
    rows.map((row) => [
      row[0],
      row[1].toPrecision(7),
      String(row[2]),
      gapOf(row).toExponential(1),
      row[3].toExponential(),
    ]),
  );
  claim(
    "every gap is within what is allowed",
    rows.every((row) => gapOf(row) <= row[3]),
  );
}

export const sizeOf = ({ unknowns, steps }: Pick<Result, "unknowns" | "steps">): string =>
  `${unknowns.toLocaleString("en")} unknowns${steps > 1 ? `, ${steps.toLocaleString("en")} steps` : ""}.\n`;

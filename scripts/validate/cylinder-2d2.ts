// Schäfer and Turek's periodic cylinder 2D-2, beside Featflow's values on its level 6.
import { maximum } from "../../src/run/extrema.ts";
import { casePath, compare, sizeOf, solve } from "../lib/validation.ts";

const run = await solve(casePath("cylinder-2d2"));
const { t, monitors } = run.series;
/** The summary's largest values are those of the start. */
const lastSecond = t.findIndex((time) => time >= run.time - 1);
const peak = (name: string): number => maximum(t.subarray(lastSecond), monitors[name].subarray(lastSecond)).value;
console.log(sizeOf(run));
compare([
  ["largest drag", peak("drag"), 3.22739, 1e-3],
  ["largest lift", peak("lift"), 0.98657, 2e-3],
  ["Strouhal number", (run.monitors.lift.frequency ?? 0) / 10, 0.30184, 1e-3],
]);

// Schäfer and Turek's cylinder 2D-3, with an inflow that rises and falls, beside John's values.
import { compare, examplePath, JOHN, sizeOf, solve } from "../lib/validation.ts";

const run = await solve(examplePath("cylinder-meshed"));
const { drag, lift, dp } = run.monitors;
console.log(sizeOf(run));
compare([
  ["largest drag", drag.max, JOHN.drag, 1e-3],
  ["its time", drag.maxAt, JOHN.dragAt, 1e-3],
  ["largest lift", lift.max, JOHN.lift, 1e-3],
  ["its time", lift.maxAt, JOHN.liftAt, 1e-3],
  ["dp at t = 8", dp.last, JOHN.dp, 1e-3],
]);

// Schäfer and Turek's steady cylinder 2D-1, beside Nabh's values.
import { casePath, compare, sizeOf, solve } from "../lib/validation.ts";

const run = await solve(casePath("cylinder-2d1"));
const { drag, lift, dp } = run.monitors;
console.log(sizeOf(run));
compare([
  ["drag", drag.last, 5.57953523384, 1e-5],
  ["lift", lift.last, 0.010618948146, 1e-4],
  ["dp", dp.last, 0.11752016697, 2e-4],
]);

// Schäfer and Turek's steady cylinder 3D-1Z, beside the values of Braack and Richter.
import { casePath, compare, sizeOf, solve } from "../lib/validation.ts";

const run = await solve(casePath("cylinder-3d1z"));
const { drag, lift, dp } = run.monitors;
console.log(sizeOf(run));
compare([
  ["drag", drag.last, 6.18533, 1e-4],
  ["lift", lift.last, 0.009401, 1e-2],
  ["dp", dp.last, 0.171, 3e-3],
]);

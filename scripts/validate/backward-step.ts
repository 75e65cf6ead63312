// The backward-facing step at Re 800: where the flow leaves and rejoins the walls, beside Gartling's values.
import type { Simulation } from "../../src/index.ts";
import { casePath, claim, compare, sizeOf, using } from "../lib/validation.ts";

/** So near a wall, u has the sign of the shear on it. */
const NEAR_WALL = 0.5 - 1e-6;
/** The search starts past the small eddy in the step's corner. */
const [FROM, TO, SPACING] = [1, 29, 0.01];

function reversals(simulation: Simulation, y: number): number[] {
  const xs = Array.from({ length: (TO - FROM) / SPACING }, (_, i) => FROM + i * SPACING);
  const us = xs.map((x) => simulation.evaluate([x, y]).velocity[0]);
  return xs.flatMap((x, i) => (us[i] * us[i + 1] < 0 ? x + (SPACING * us[i]) / (us[i] - us[i + 1]) : []));
}

await using(casePath("step"), {}, async (simulation) => {
  console.log(sizeOf(await simulation.run()));
  const [lower, upper] = [reversals(simulation, -NEAR_WALL), reversals(simulation, NEAR_WALL)];
  compare(
    [
      ["rejoins the lower wall", lower[0], 6.1, 0.01],
      ["leaves the upper wall", upper[0], 4.85, 0.01],
      ["rejoins the upper wall", upper[1], 10.48, 0.01],
    ],
    "absolute",
  );
  claim("each wall has one eddy", lower.length === 1 && upper.length === 2);
});

// Users keep their checkpoints across versions, so these files stay as they are. Both were written half way.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createSimulation } from "../../src/index.ts";

test.each(["mesh", "box"])("a stored checkpoint of format 1 goes on to the exact solution: %s", async (name) => {
  const stored = (extension) => new URL(`fixtures/format-1-${name}.${extension}`, import.meta.url);
  const simulation = await createSimulation(stored("yaml"), { resume: readFileSync(stored("checkpoint")) });
  expect(simulation.progress.time).toBeCloseTo(0.5, 1);
  const summary = await simulation.run();
  simulation.dispose();
  expect(summary).toMatchObject({ time: 1, warnings: [] });
  expect(summary.errors.velocityL2).toBeLessThan(1e-6);
  expect(summary.steps).toBe(simulation.series().t.length);
});

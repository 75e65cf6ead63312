import { expect, test } from "vitest";
import { box } from "../fem/flows.ts";
import { cavity, iterate } from "./support.ts";

/** Of each step after the first, which also finds the initial state. */
async function iterationsAStep(cells, viscosity, step, more = {}) {
  const lid = { top: { velocity: ["t * sin(pi * x)^2", 0] }, default: "wall" };
  const until = (steps) => ({ end: steps * step, step, order: 1, convection: "semi-implicit" });
  const count = async (steps) =>
    (await iterate(cavity(cells, viscosity, { boundaries: lid, time: until(steps), ...more }))).iterations;
  return ((await count(3)) - (await count(1))) / 2;
}

test("a steady solve takes no more iterations on a finer mesh", async () => {
  const count = async (cells) => (await iterate(cavity(cells, 0.02))).iterations;
  const coarse = await count(12);
  expect(coarse).toBeLessThan(130);
  expect(await count(48)).toBeLessThan(1.2 * coarse);
});

test("nor in 3D", async () => {
  const boundaries = { top: { velocity: [1, 0, 0] }, default: "wall" };
  const count = async (cells) => (await iterate(cavity(1, 0.1, { mesh: box(cells), boundaries }))).iterations;
  expect(await count(8)).toBeLessThan(1.2 * (await count(4)));
});

test.each([1, 1e-2, 1e-4, 1e-6])("short and long steps take few iterations at viscosity %s", async (viscosity) => {
  for (const step of [1e-8, 1e-4, 1e-2, 0.2]) expect(await iterationsAStep(16, viscosity, step)).toBeLessThan(45);
});

test.each([
  [0.01, 35],
  [0.1, 50],
  [1, 120],
])("grad-div %s takes at most %s iterations a step", async (gradDiv, most) => {
  expect(await iterationsAStep(16, 1e-3, 0.01, { gradDiv })).toBeLessThan(most);
});

// What a pressure balances must change nothing but the pressure.
import { expect, test } from "vitest";
import { annulus, last, rectangle, run } from "./flows.ts";

const at = [0.3, 1.4];

test.each([
  ["gravity", [0, -9.81], -9.81 * 1.4, {}],
  ["shaking", ["5 * sin(t)", -9.81], 5 * Math.sin(1) * 0.3 - 9.81 * 1.4, {}],
  ["shaking, by projection", ["5 * sin(t)", 0], 5 * Math.sin(1) * 0.3, { scheme: "projection", step: 0.25 }],
  // The mean of r² over the ring is 2.5.
  ["a centrifugal force", ["2 * x", "2 * y"], 0.3 ** 2 + 1.4 ** 2 - 2.5, {}],
])("water in curved cells stays at rest under %s", async (_, force, pressure, time) => {
  const result = await run({
    mesh: annulus(2),
    viscosity: 1e-6,
    force,
    boundaries: { default: "wall" },
    time: { end: 1, ...time },
    monitors: { energy: { measure: "energy" }, p: { probe: "p", at } },
  });
  expect(result.monitors.energy.max).toBeLessThan(1e-24);
  expect(last(result, "p")).toBeCloseTo(pressure, 2);
});

test("a body feels Archimedes' force", async () => {
  const result = await run({
    mesh: annulus(2),
    viscosity: 1e-6,
    force: [0, -10],
    boundaries: { default: "wall" },
    time: "steady",
    monitors: { lift: { force: "inner", direction: [0, 1] } },
  });
  expect(last(result, "lift") / (10 * Math.PI)).toBeCloseTo(1, 3);
});

test.each(["bdf", "projection"])("gravity and an ambient pressure change no flow and no step (%s)", async (scheme) => {
  const channel = (level, g) =>
    run({
      mesh: rectangle([4, 4], [2, 1]),
      viscosity: 0.1,
      constants: { P: level, g },
      force: ["y^2", "-g"],
      boundaries: { left: { pressure: "P - g * y + sin(5 * t)" }, right: { pressure: "P - g * y" }, default: "wall" },
      time: { end: 1, scheme, tolerance: 1e-3 },
      monitors: {
        q: { flux: "right" },
        p: { probe: "p", at: [1, 0.25] },
        load: { force: "bottom", direction: [0, -1] },
      },
    });
  const [plain, loaded] = [await channel(0, 0), await channel(1e5, 1e3)];
  expect(loaded.steps).toBe(plain.steps);
  expect(last(loaded, "q")).toBeCloseTo(last(plain, "q"), 6);
  expect(last(loaded, "p") - last(plain, "p")).toBeCloseTo(1e5 - 250, 4);
  expect(last(loaded, "load") - last(plain, "load")).toBeCloseTo(2e5, 4);
});

test.each([1, 2])(
  "projection of order %i follows a changing open pressure in the coupled scheme's steps",
  async (order) => {
    const channel = (scheme) =>
      run({
        mesh: rectangle([4, 4], [2, 1]),
        viscosity: 0.1,
        boundaries: { left: { pressure: "sin(5 * t)" }, right: "outflow", default: "wall" },
        time: { end: 1, scheme, order, tolerance: 1e-3 },
        monitors: { p: { probe: "p", at: [0.5, 0.25] } },
      });
    const [split, coupled] = [await channel("projection"), await channel("bdf")];
    expect(split.steps + split.rejected).toBeLessThan(1.1 * (coupled.steps + coupled.rejected));
    // The flow is nearly parallel, so the pressure is linear in x.
    expect(Math.abs(last(split, "p") - 0.75 * Math.sin(5))).toBeLessThan(2e-4);
  },
);

test("along a period a uniform force drives the flow, and across it the pressure", async () => {
  const result = await run({
    mesh: rectangle(3),
    viscosity: 1,
    force: [12, -5],
    boundaries: { left: { periodic: "right" }, default: "wall" },
    time: "steady",
    exact: { velocity: ["6 * y * (1 - y)", 0], pressure: "-5 * y" },
  });
  expect(result.errors.velocityL2).toBeLessThan(1e-10);
  expect(result.errors.pressureL2).toBeLessThan(1e-7);
});

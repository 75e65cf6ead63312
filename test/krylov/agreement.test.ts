import { describe, expect, test } from "vitest";
import { createSimulation } from "../../src/index.ts";
import { annulus, box, ethierSteinman, kovasznay, polynomial, rectangle, run } from "../fem/flows.ts";
import { BACKENDS } from "../support/backends.ts";
import { heatedCavity } from "../transport/support.ts";
import { cavity, distance, iterate } from "./support.ts";

const STEPS = { end: 0.1, step: 0.02, order: 2 };
const channel = (more) => ({
  mesh: rectangle([12, 5], [3, 1]),
  viscosity: 0.02,
  boundaries: { left: { velocity: ["sin(pi * y)^2", 0] }, right: "outflow", default: "wall" },
  time: "steady",
  ...more,
});

const FLOWS = {
  "Kovasznay's flow in degree 2": kovasznay(8, 2),
  "Kovasznay's flow in degree 3": kovasznay(6, 3),
  "Kovasznay's flow in degree 4": kovasznay(5, 4),
  "Ethier and Steinman's flow in degree 2": ethierSteinman(3, 2),
  "Ethier and Steinman's flow in degree 3": ethierSteinman(2, 3),
  "a steady cavity in 3D": cavity(1, 0.05, {
    mesh: box(4),
    boundaries: { top: { velocity: [1, 0, 0] }, default: "wall" },
  }),
  "a steady channel with an outflow": channel(),
  "a channel in the EMAC form": channel({ convectionForm: "emac", time: { ...STEPS, convection: "semi-implicit" } }),
  "a channel in micrometres": channel({
    mesh: rectangle([12, 5], [3e-6, 1e-6]),
    viscosity: 1e-6,
    boundaries: { left: { velocity: ["1e-3 * sin(1e6 * pi * y)^2", 0] }, right: "outflow", default: "wall" },
  }),
  "explicit convection": cavity(6, 0.01, { time: { ...STEPS, convection: "explicit" } }),
  "the projection scheme": channel({ time: { ...STEPS, scheme: "projection" } }),
  "steps of 1e-8": cavity(6, 0.01, { initial: "stokes", time: { end: 6e-8, step: 1e-8, order: 1 } }),
  "a curved slip wall": cavity(1, 0.1, {
    mesh: annulus(2),
    force: ["y^2", 0],
    boundaries: { inner: { velocity: ["-y", "x"] }, outer: "slip" },
  }),
  "a periodic square": cavity(6, 0.01, {
    initial: ["sin(2 * pi * y)", "0.3 * sin(2 * pi * x)"],
    boundaries: { left: { periodic: "right" }, bottom: { periodic: "top" } },
    time: STEPS,
  }),
  "a steady channel in the EMAC form": channel({ convectionForm: "emac" }),
  "a flow about an axis, with swirl": {
    mesh: rectangle(6),
    axisymmetric: { swirl: true },
    viscosity: 0.02,
    boundaries: { bottom: "axis", left: { velocity: [0, 0, "y * (1 - y)"] }, default: "wall" },
    time: "steady",
  },
  "a cavity that heat drives": heatedCavity(1e4, 6),
  "a shear-thinning fluid in a porous channel": channel({
    viscosity: "0.02 + 0.1 / sqrt(1 + shearRate^2)",
    porous: { permeability: 0.1 },
  }),
  "a steady flow into a Windkessel and a resistance": channel({
    boundaries: {
      left: { flowRate: 0.5 },
      right: { windkessel: { proximal: 1, capacitance: 0.1, distal: 2 } },
      top: { resistance: 20 },
      default: "wall",
    },
  }),
  "a mesh with no inner vertex": channel({ mesh: rectangle([4, 1], [3, 1]), degree: 3 }),
};

describe.each(BACKENDS)("the iterative solver on %s", (backend) => {
  test.each(Object.entries(FLOWS))("agrees with the direct one on %s", async (_, flow) => {
    const direct = await run({ ...flow, solver: "direct" });
    const { fields, iterations } = await iterate(flow, { backend });
    const isSteady = flow.time === "steady";
    expect(iterations).toBeGreaterThan(0);
    expect(distance(fields.velocity, direct.fields.velocity)).toBeLessThan(isSteady ? 1e-9 : 5e-7);
    // A step may leave 1e-7 in the velocity, which the pressure shows divided by the step.
    expect(distance(fields.pressure, direct.fields.pressure)).toBeLessThan(isSteady ? 1e-8 : 5e-5);
  });

  test("finds a steady flow that the elements hold, to round-off", async () => {
    const exact = { velocity: ["y^2 + x^2", "x^2 - 2 * x * y"], pressure: "x - y" };
    const { errors } = await iterate(polynomial("steady", { exact }), { backend });
    expect(errors.velocityL2).toBeLessThan(1e-11);
    expect(errors.pressureL2).toBeLessThan(1e-10);
  });

  test.each([
    ["equal steps", { end: 0.4, step: 0.02 }],
    ["controlled steps", { end: 0.4, tolerance: 1e-4 }],
    ["projection steps", { end: 0.4, step: 0.02, scheme: "projection" }],
  ])("resumes %s to the same bits", async (_, time) => {
    const flow = { ...polynomial(time), solver: "iterative" };
    const simulation = await createSimulation(flow, { backend, threads: 1 });
    let resume;
    for await (const { steps } of simulation) if (steps === 7) resume = simulation.checkpoint();
    const [fields, { iterations }] = [simulation.fields(), simulation.summary()];
    simulation.dispose();
    const resumed = await iterate(flow, { backend, resume });
    expect(resume).toBeDefined();
    expect(resumed.fields).toEqual(fields);
    expect(resumed.iterations).toBe(iterations);
  });
});

test.each([
  ["steady", "steady"],
  ["in steps", STEPS],
])("the iterative solver carries a passive scalar as the direct one does, %s", async (_, time) => {
  const scalars = { c: { diffusivity: 0.005, boundaries: { left: "y", top: 0 } } };
  const flow = channel({ time, scalars, monitors: { c: { probe: "c", at: [0.2, 0.6] } } });
  const [direct, iterative] = [await run({ ...flow, solver: "direct" }), await iterate(flow)];
  expect(direct.monitors.c.last).toBeGreaterThan(0.01);
  expect(iterative.monitors.c.last).toBeCloseTo(direct.monitors.c.last, 6);
});

test("controlled steps are as long as the direct solver's, and leave the pressure within their tolerance", async () => {
  const flow = polynomial({ end: 1, tolerance: 1e-5, order: 4 }, { mesh: rectangle(8) });
  const [direct, iterative] = [await run({ ...flow, solver: "direct" }), await iterate(flow)];
  expect(iterative.steps).toBeLessThan(1.1 * direct.steps);
  expect(iterative.errors.pressureL2).toBeLessThan(1e-5);
});

test("controlled steps on curved cubic cells, with the rough Jacobian, are the direct solver's", async () => {
  const flow = {
    mesh: { pipe: { diameter: 1, length: 0.6, slices: 1 } },
    degree: 3,
    viscosity: 0.02,
    boundaries: { inlet: { flowRate: "sin(2 * t)^2" }, outlet: "outflow", default: "wall" },
    time: { end: 0.5, tolerance: 1e-4 },
  };
  const [direct, iterative] = [await run({ ...flow, solver: "direct" }), await iterate(flow)];
  expect(distance(iterative.fields.velocity, direct.fields.velocity)).toBeLessThan(2e-4);
  expect(iterative.steps).toBeLessThan(1.15 * direct.steps);
  // A wrong Jacobian would need a second solve in most steps.
  expect(iterative.solves).toBeLessThan(1.3 * (iterative.steps + iterative.rejected) + 6);
});

test("fixed steps that are solved only as far as they need keep the error and the order of the scheme", async () => {
  for (const step of [0.02, 0.005]) {
    const flow = polynomial({ end: 0.6, step, order: 3 }, { mesh: rectangle(8) });
    const [direct, iterative] = [await run({ ...flow, solver: "direct" }), await iterate(flow)];
    expect(iterative.errors.velocityL2 / direct.errors.velocityL2).toBeCloseTo(1, 1);
    expect(iterative.errors.pressureL2 / direct.errors.pressureL2).toBeCloseTo(1, 1);
  }
});

test("a count of threads gives the same bits each time, and the answer and the iterations of one", async () => {
  const solve = (threads) => iterate(cavity(64, 0.05), { threads });
  const [one, three, again] = [await solve(1), await solve(3), await solve(3)];
  expect(distance(three.fields.velocity, again.fields.velocity)).toBe(0);
  expect(distance(three.fields.velocity, one.fields.velocity)).toBeLessThan(1e-9);
  expect(three.iterations).toBeLessThan(1.15 * one.iterations);
});

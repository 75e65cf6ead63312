import { describe, expect, test } from "vitest";
import { createSimulation, InputError } from "../../src/index.ts";
import { BACKENDS } from "../support/backends.ts";
import { annulus, box, last, rectangle, run } from "./flows.ts";

const channel = (boundaries, more = {}) => ({
  mesh: rectangle([6, 4], [2, 1]),
  viscosity: 0.5,
  exact: { velocity: ["4 * y * (1 - y)", 0], pressure: "4 * (2 - x)" },
  initial: "rest",
  boundaries: { ...boundaries, default: "wall" },
  time: "steady",
  ...more,
});

function expectExact({ errors }) {
  expect(errors.velocityH1).toBeLessThan(1e-8);
  expect(errors.pressureL2).toBeLessThan(1e-8);
}

describe.each(BACKENDS)("boundaries on %s", (backend) => {
  test.each([
    ["a velocity and an outflow", { left: { velocity: "exact" }, right: "outflow" }],
    ["two pressures", { left: { pressure: 8 }, right: { pressure: 0 } }],
    ["a traction", { left: { traction: [8, 0] }, right: "outflow" }],
    ["two velocities", { left: { velocity: "exact" }, right: { velocity: "exact" } }],
  ])("Poiseuille's flow is exact between %s", async (_, boundaries) => {
    expectExact(await run(channel(boundaries), { backend }));
  });

  test("a slip wall is a plane of symmetry", async () => {
    const half = channel({ left: { velocity: "exact" }, right: "outflow", top: "slip" });
    expectExact(await run({ ...half, mesh: rectangle([6, 3], [2, 0.5]) }, { backend }));
  });

  test("a rigid rotation slips along curved walls without loss", async () => {
    const result = await run(
      {
        mesh: annulus(3),
        viscosity: 1,
        exact: { velocity: ["-y", "x"], pressure: "(x^2 + y^2) / 2" },
        boundaries: { default: "slip" },
        time: { end: 1, step: 0.1 },
        monitors: { torque: { torque: "outer", about: [0, 0] }, flux: { flux: "outer" } },
      },
      { backend },
    );
    expect(result.errors.velocityL2).toBeLessThan(2e-3);
    expect(Math.abs(last(result, "torque"))).toBeLessThan(2e-3);
    expect(Math.abs(last(result, "flux"))).toBeLessThan(1e-12);
  });

  test("a vortex decays alike in a slip box and in a periodic one", async () => {
    const vortex = (mesh, boundaries) => ({
      mesh,
      degree: 3,
      viscosity: 0.1,
      exact: {
        velocity: ["sin(x) * cos(y) * exp(-t / 5)", "-cos(x) * sin(y) * exp(-t / 5)"],
        pressure: "(cos(2*x) + cos(2*y)) * exp(-2 * t / 5) / 4",
      },
      boundaries,
      time: { end: 1, step: 0.05, order: 3 },
    });
    const slip = await run(vortex(rectangle(6, ["pi", "pi"]), { default: "slip" }), { backend });
    const pairs = { left: { periodic: "right" }, bottom: { periodic: "top" } };
    const periodic = await run(vortex(rectangle(12, [1 + 2 * Math.PI, 2 * Math.PI], [1, 0]), pairs), { backend });
    expect(slip.errors.velocityL2).toBeLessThan(2e-3);
    expect(periodic.errors.velocityL2).toBeLessThan(4e-3);
    expect(periodic.unknowns).toBe(2 * 36 ** 2 + 24 ** 2);
  });
});

test("a Beltrami flow decays in a triply periodic box", async () => {
  const decay = "exp(-t / 10)";
  const result = await run({
    mesh: box(4, ["2 * pi", "2 * pi", "2 * pi"]),
    degree: 3,
    viscosity: 0.1,
    initial: ["sin(z) + cos(y)", "sin(x) + cos(z)", "sin(y) + cos(x)"].map((text) => `(${text}) * ${decay}`),
    boundaries: { left: { periodic: "right" }, bottom: { periodic: "top" }, back: { periodic: "front" } },
    time: { end: 0.5, step: 0.1 },
    monitors: { energy: { measure: "energy", scale: "1 / (2 * pi)^3" } },
  });
  expect(result.unknowns).toBe(3 * 12 ** 3 + 8 ** 3);
  expect(last(result, "energy")).toBeCloseTo(1.5 * Math.exp(-0.1), 2);
});

test("a uniform flow slips along the sides and edges of a duct", async () => {
  const duct = {
    mesh: box(2),
    viscosity: 0.1,
    exact: { velocity: [1, 0, 0], pressure: 0 },
    initial: "rest",
    boundaries: { left: { velocity: [1, 0, 0] }, right: "outflow", default: "slip" },
    time: "steady",
  };
  expectExact(await run(duct));
});

test("one periodic cell across is enough for a driven channel", async () => {
  const exact = { velocity: ["4 * y * (1 - y)", 0], pressure: 0 };
  expectExact(await run(channel({ left: { periodic: "right" } }, { mesh: rectangle([1, 4]), force: [4, 0], exact })));
});

test("a wall wins a shared corner, in whatever order the case lists them", async () => {
  const entries = Object.entries({
    top: { velocity: [1, 0] },
    left: "wall",
    right: { velocity: [0, 0] },
    bottom: "wall",
  });
  const monitors = {
    left: { probe: "u", at: [0, 1] },
    right: { probe: "u", at: [1, 1] },
    lid: { probe: "u", at: [0.5, 1] },
  };
  for (const order of [entries, entries.toReversed()]) {
    const boundaries = Object.fromEntries(order);
    const result = await run({ mesh: rectangle(4), viscosity: 1, boundaries, time: "steady", monitors });
    expect(Object.keys(monitors).map((name) => last(result, name))).toEqual(
      [0, 0, 1].map((u) => expect.closeTo(u, 12)),
    );
  }
});

test("a net flux from interpolation is corrected, with a note", async () => {
  const notes = [];
  const monitors = { net: { flux: ["left", "right"] }, out: { flux: "right" } };
  const plug = channel({ left: { velocity: ["2 / 3", 0] }, right: { velocity: "exact" } }, { monitors });
  const result = await run(plug, { onNote: (note) => notes.push(note) });
  expect(Math.abs(last(result, "net"))).toBeLessThan(1e-13);
  expect(last(result, "out")).toBeCloseTo(2 / 3, 1);
  expect(notes.join()).toContain("small net flux");
});

test.each([
  ["3 * y * (1 - y)", "steady", "0.167 into"],
  ["4.04 * y * (1 - y)", "steady", "0.00667 out of"],
  ["4 * y * (1 - y) * (t < 0.5 ? 1 : 2)", { end: 1, step: 0.1 }, "0.667 out of"],
])("a real net flux is refused before the run, with its size: %s", async (outflow, time, size) => {
  const leaking = createSimulation(
    channel({ left: { velocity: "exact" }, right: { velocity: [outflow, 0] } }, { time }),
  );
  await expect(leaking).rejects.toThrow(InputError);
  await expect(leaking).rejects.toThrow(`net flux of ${size}`);
});

test("backflow stabilisation takes out the energy that an open side lets in", async () => {
  const suction = (right) =>
    run({
      mesh: rectangle(4),
      viscosity: 0.1,
      boundaries: { left: { velocity: [-2, 0] }, right, default: "slip" },
      time: "steady",
      monitors: { p: { probe: "p", at: [0.5, 0.5] } },
    });
  expect(last(await suction("outflow"), "p")).toBeCloseTo(0, 9);
  expect(last(await suction({ outflow: { backflow: true } }), "p")).toBeCloseTo(-2, 9);
});

test("the projection method follows a pressure that changes on the open ends", async () => {
  const result = await run({
    mesh: rectangle(4),
    viscosity: 0.1,
    exact: { velocity: ["sin(t)", 0], pressure: "cos(t) * (1 - x)" },
    boundaries: { left: { pressure: "cos(t)" }, right: "outflow", default: "slip" },
    time: { end: 2, step: 0.01, order: 2, scheme: "projection" },
  });
  expect(result.errors.velocityL2).toBeLessThan(2e-4);
  expect(result.errors.pressureL2).toBeLessThan(0.01 ** 2);
});

test("a profile that ends in a square root is finite on the wall's nodes at any degree", async () => {
  const boundaries = { top: { velocity: ["sqrt(0.41 - y) + sqrt(y - 0.41) + 1", 0] }, default: "wall" };
  const monitors = { lid: { probe: "u", at: [0.5, 0.41] } };
  const result = await run({
    mesh: rectangle(5, [1, 0.41]),
    degree: 3,
    viscosity: 1,
    boundaries,
    time: "steady",
    monitors,
  });
  expect(last(result, "lid")).toBeCloseTo(1, 12);
});

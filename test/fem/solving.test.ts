import { describe, expect, test } from "vitest";
import { createSimulation, SolverError } from "../../src/index.ts";
import { BACKENDS } from "../support/backends.ts";
import { kovasznay, last, rectangle, run } from "./flows.ts";

const cavity = (cells, viscosity, more = {}) => ({
  mesh: rectangle(cells),
  viscosity,
  boundaries: { top: { velocity: [1, 0] }, default: "wall" },
  time: "steady",
  monitors: { u: { probe: "u", at: [0.5, 0.1719] }, v: { probe: "v", at: [0.9063, 0.5] } },
  ...more,
});

describe.each(BACKENDS)("solving on %s", (backend) => {
  test("Newton finds the cavity of Botella and Peyret at Re 1000", async () => {
    const mesh = { rectangle: { from: [0, 0], to: [1, 1], cells: [20, 20], grading: 8 } };
    const result = await run(cavity(1, 1e-3, { mesh, degree: 3 }), { backend });
    expect(last(result, "u")).toBeCloseTo(-0.3885691, 2);
    expect(last(result, "v")).toBeCloseTo(-0.5264392, 2);
    expect(result.factorizations).toBeLessThan(25);
  });

  test("a step past the CFL limit ends with the time and a remedy", async () => {
    const failing = run(cavity(8, 1e-4, { time: { end: 20, step: 0.5, convection: "explicit" } }), { backend });
    await expect(failing).rejects.toThrow(SolverError);
    await expect(failing).rejects.toThrow(/failed at t = \d.*blew up.*Shorten the step/);
  });

  test("the growing first steps share their factors", async () => {
    const boundaries = { top: { velocity: ["t * sin(pi * x)^2", 0] }, default: "wall" };
    const result = await run(cavity(8, 1e-3, { boundaries, time: { end: 0.5, tolerance: 1e-5 } }), { backend });
    expect(result.factorizations).toBeLessThan(9);
  });

  test("explicit convection factors only when the step's coefficient changes", async () => {
    const result = await run(cavity(8, 0.01, { time: { end: 2, step: 0.01, convection: "explicit" } }), { backend });
    expect(result.factorizations).toBeLessThanOrEqual(3);
    expect(result.solves).toBeLessThan(1.5 * result.steps);
  });
});

test("continuation reaches the cavity at Re 5000, where Newton from Stokes's flow fails", async () => {
  const notes = [];
  const mesh = { rectangle: { from: [0, 0], to: [1, 1], cells: [24, 24], grading: 10 } };
  const theCase = cavity(1, 2e-4, { mesh, gradDiv: 0.01, monitors: { u: { probe: "u", at: [0.5, 0.0703] } } });
  const result = await run(theCase, { onNote: (note) => notes.push(note) });
  expect(notes.join()).toContain("continuation");
  expect(last(result, "u")).toBeCloseTo(-0.44, 1);
});

test("an unsteady run from the steady state stays there, and one from Stokes's arrives", async () => {
  const steady = last(await run(cavity(8, 0.02)), "v");
  const from = (initial, end) => run(cavity(8, 0.02, { initial, time: { end, tolerance: 1e-6 } }));
  const stayed = await from("steady", 1);
  expect([stayed.monitors.v.min, stayed.monitors.v.max]).toEqual([steady, steady].map((v) => expect.closeTo(v, 7)));
  const arrived = await from("stokes", 30);
  expect(Math.abs(arrived.series.monitors.v[0] - steady)).toBeGreaterThan(0.01);
  expect(last(arrived, "v")).toBeCloseTo(steady, 6);
});

test("an initial field with a gradient in it is projected, with a note", async () => {
  const notes = [];
  const result = await run(
    {
      mesh: rectangle(8, ["pi", "pi"]),
      degree: 4,
      viscosity: 1e-9,
      initial: ["sin(x) * cos(y) + sin(2 * x)", "-cos(x) * sin(y)"],
      exact: { velocity: ["sin(x) * cos(y)", "-cos(x) * sin(y)"] },
      boundaries: { default: "slip" },
      time: { end: 1e-3, step: 1e-3 },
    },
    { onNote: (note) => notes.push(note) },
  );
  expect(result.errors.velocityL2).toBeLessThan(5e-3);
  expect(notes.join()).toContain("projected");
});

test("a fluid with nothing to move it stays at rest", async () => {
  for (const time of ["steady", { end: 1 }, { end: 1, step: 0.25, order: 3 }]) {
    const result = await run(cavity(3, 0.01, { boundaries: { default: "wall" }, time }));
    expect(last(result, "u")).toBe(0);
  }
});

test("a force that nothing resists has no steady state, and the run says so", async () => {
  const boundaries = { left: { periodic: "right" }, bottom: { periodic: "top" } };
  await expect(run(cavity(4, 0.01, { boundaries, force: [1, 0] }))).rejects.toThrow(SolverError);
});

test("cells a hundred thousand times longer than high still give Poiseuille's flow", async () => {
  const result = await run({
    mesh: rectangle(6, [1e5, 1]),
    viscosity: 0.5,
    boundaries: { left: { velocity: ["4 * y * (1 - y)", 0] }, right: "outflow", default: "wall" },
    time: "steady",
    monitors: { p: { probe: "p", at: [0, 0.5], scale: 1e-5 } },
  });
  expect(last(result, "p")).toBeCloseTo(4, 6);
});

test("a count of threads gives the same bits each time, and the answer of one thread", async () => {
  const solve = async (threads) => (await run(kovasznay(48, 3), { threads })).fields.velocity;
  const [one, two, again] = [await solve(1), await solve(2), await solve(2)];
  expect(Buffer.from(two.buffer).equals(Buffer.from(again.buffer))).toBe(true);
  expect(two.every((value, i) => Math.abs(value - one[i]) < 1e-9)).toBe(true);
});

test("a grad-div term a billion times the viscosity gives the limit of large ones", async () => {
  const centre = async (gradDiv) => last(await run(cavity(6, 0.01, { gradDiv })), "v");
  expect(await centre(1e7)).toBeCloseTo(await centre(1e4), 3);
});

test("a fault in the exact solution is found before the run", async () => {
  const faulty = cavity(4, 1, { initial: "rest", exact: { velocity: ["log(x - 0.5)", 0] }, time: { end: 1 } });
  await expect(createSimulation(faulty)).rejects.toThrow("exact.velocity[0]");
});

test("a run too large for the memory is refused before its mesh is refined", async () => {
  const large = cavity(4, 1, { mesh: { ...rectangle(4), refine: 9 } });
  await expect(createSimulation(large, { backend: "wasm" })).rejects.toThrow(/needs about .* GB of memory/);
});

import { describe, expect, test } from "vitest";
import { distanceOn } from "../../src/converge/distance.ts";
import { entriesOf } from "../../src/converge/norms.ts";
import { converge, createSimulation, InputError, SolverError, simulate } from "../../src/index.ts";
import { BOX, CAVITY, POLYNOMIAL, varied } from "../support/cases.ts";

const finest = (study) => study.refinements.at(-1).levels.at(-1);
const labels = (study) => study.refinements.map(({ levels }) => levels.map(({ label }) => label));
const stepping = (base, time) => ({ ...base, time: { end: 1, ...time } });

const KOVASZNAY = {
  mesh: { rectangle: { from: [-0.5, -0.5], to: [1, 1.5], cells: [6, 8] } },
  viscosity: 1 / 40,
  constants: { L: "20 - sqrt(400 + 4 * pi^2)" },
  exact: {
    velocity: ["1 - exp(L * x) * cos(2 * pi * y)", "L / (2 * pi) * exp(L * x) * sin(2 * pi * y)"],
    pressure: "(1 - exp(2 * L * x)) / 2",
  },
  boundaries: { default: { velocity: "exact" } },
  time: "steady",
};
const WAVES = {
  fourier: { size: ["2 * pi", "2 * pi"], modes: [8, 8] },
  viscosity: 0.5,
  exact: { velocity: ["cos(2 * t) * sin(y)", "exp(-t) * sin(2 * x)"], pressure: "sin(t) * cos(x)" },
  force: "manufactured",
  time: { end: 1, step: 0.05, order: 3, scheme: "bdf" },
};

describe("with an exact solution", () => {
  const times = Array.from({ length: 16 }, (_, i) => (i + 1) / 16 + 0.05 * Math.sin((Math.PI * (i + 1)) / 16));
  test.each([
    ["fixed steps", stepping(POLYNOMIAL, { step: 0.05, order: 3 })],
    ["a list of times", stepping(POLYNOMIAL, { times, order: 3 })],
    ["a periodic box", WAVES],
  ])("%s show order 3 in every norm, with no warning", async (_, input) => {
    const study = await converge(input, { levels: 3 });
    const orders = entriesOf(finest(study).orders);
    expect(orders).toHaveLength(15);
    for (const { value } of orders) expect(Math.abs(value - 3)).toBeLessThan(0.3);
    expect(study).toMatchObject({ against: "exact", accuracy: [], warnings: [] });
    expect(study.refinements[0].levels[0].errors.velocityL2.end).toBe((await simulate(input)).errors.velocityL2);
  });

  test("tolerances show the order against the mean step", async () => {
    const study = await converge(stepping(POLYNOMIAL, { tolerance: 1e-7, order: 2 }), { levels: 2 });
    expect(labels(study)).toEqual([["tolerance 1e-7", "tolerance 1e-8"]]);
    expect(Math.abs(finest(study).orders.velocityL2.l2 - 2)).toBeLessThan(0.4);
  });

  test("a steady case is refined in space", async () => {
    const { orders } = finest(await converge(KOVASZNAY));
    expect(orders.velocityL2).toEqual({ end: expect.closeTo(3, 0.5) });
    expect(orders.velocityH1).toEqual({ end: expect.closeTo(2, 0.5) });
  });

  test("a coarse mesh hides the order in time, and a reference run shows it", async () => {
    const input = { ...POLYNOMIAL, exact: { velocity: ["sin(3 * y) * cos(t)", "cos(3 * x) * sin(t)"] } };
    const [exact, reference] = await Promise.all(
      [false, true].map((reference) => converge(stepping(input, { step: 0.1, order: 2 }), { levels: 3, reference })),
    );
    expect(exact.warnings).toEqual([expect.stringContaining("The error in space hides the order in time")]);
    expect(finest(reference).orders.velocityL2.end).toBeCloseTo(2, 0.5);
  });

  test("a long step hides the order in space", async () => {
    const study = await converge(stepping(POLYNOMIAL, { step: 0.25, order: 1 }), { in: "space", levels: 2 });
    expect(study.warnings).toEqual([expect.stringContaining("The error in time hides the order in space")]);
  });

  test("round-off hides the order", async () => {
    const study = await converge({ ...POLYNOMIAL, exact: { velocity: ["y^2", "x^2"] }, time: "steady" }, { levels: 2 });
    expect(study.warnings).toEqual([expect.stringContaining("round-off")]);
  });

  test("a level that blows up is left out", async () => {
    const input = { ...WAVES, viscosity: 1e-3, exact: { velocity: ["5 + sin(y)", "cos(t) * sin(3 * x)"] } };
    const time = { end: 8, step: 0.08, order: 3, scheme: "bdf" };
    const study = await converge({ ...input, time });
    expect(labels(study)[0]).not.toContain("step 0.08");
    expect(study.warnings.join()).toContain("step 0.08 failed, and is left out");
    await expect(converge({ ...input, time }, { levels: 2 })).rejects.toThrow(SolverError);
  });
});

describe("against a reference run", () => {
  const cube = { box: { from: [0, 0, 0], to: [1, 1, 1], cells: [2, 2, 2] } };
  const inCube = { velocity: ["y^2 * cos(t)", "z^2 * sin(t)", "x^2"], pressure: "(x - z) * sin(t)" };
  test.each([
    ["triangles", stepping(POLYNOMIAL, { step: 0.1, order: 2 })],
    ["tetrahedra", { ...stepping(POLYNOMIAL, { step: 0.25, order: 2 }), mesh: cube, exact: inCube, monitors: {} }],
    ["projection", stepping(POLYNOMIAL, { step: 0.1, scheme: "projection" })],
    ["a tolerance", stepping(POLYNOMIAL, { tolerance: 1e-6, order: 2 })],
    ["a periodic box", WAVES],
  ])("%s give the errors that the exact solution gives", async (_, input) => {
    const [exact, reference] = await Promise.all(
      [false, true].map((reference) => converge(input, { levels: 2, reference })),
    );
    const [expected, found] = [exact, reference].map((study) => entriesOf(study.refinements[0].levels[0].errors));
    expect(found).toHaveLength(15);
    for (const [i, { value }] of expected.entries()) expect(Math.abs(found[i].value / value - 1)).toBeLessThan(0.05);
  });

  test("the distance follows curved cells", async () => {
    const mesh = { outline: { circle: { centre: [0, 0], radius: 1 } }, size: 0.3 };
    const boundaries = { default: { velocity: ["-y", "x"] } };
    const simulation = await createSimulation({
      mesh,
      viscosity: 1,
      initial: ["-y", "x"],
      boundaries,
      time: { end: 1 },
    });
    const fields = simulation.fields();
    simulation.dispose();
    const errors = distanceOn(fields)(fields, { ...fields, velocity: fields.velocity.map(() => 0) });
    expect(errors.velocityL2 ** 2).toBeCloseTo(Math.PI / 2, 3);
    expect(errors.velocityH1 ** 2).toBeCloseTo(2 * Math.PI, 2);
  });
});

describe("with no exact solution", () => {
  test("the estimates cover the true errors, of the first run and of the finest", async () => {
    const { exact, ...rest } = KOVASZNAY;
    const monitors = { u: { probe: "u", at: [0.3, 0.1] } };
    const { accuracy } = await converge({ ...rest, boundaries: { default: { velocity: exact.velocity } }, monitors });
    const truth = 1 - Math.exp(0.3 * (20 - Math.sqrt(400 + 4 * Math.PI ** 2))) * Math.cos(0.2 * Math.PI);
    const [{ given, finest }] = accuracy;
    expect(accuracy).toMatchObject([{ monitor: "u", figure: "last", limitedBy: "space" }]);
    for (const { value, error } of [given, finest]) expect(Math.abs(value - truth)).toBeLessThan(error);
    expect(finest.digits).toBeGreaterThanOrEqual(2);
    expect(finest.error).toBeLessThan(given.error);
  });

  test("the step is refined, and then the degree from the finest step", async () => {
    const study = await converge(CAVITY);
    expect(labels(study)).toEqual([
      ["step 0.05", "step 0.025", "step 0.0125"],
      ["degree 2", "degree 3", "degree 4"],
    ]);
    expect(finest(study).steps).toBe(80);
    expect(study.accuracy[0].given.value).toBe((await simulate(CAVITY)).monitors.centre.last);
  });

  test("a periodic box gets more modes, and a window its figures", async () => {
    const monitors = { v: { probe: "v", at: [0, 0], window: [0, 6] } };
    const input = { ...BOX, viscosity: 0, initial: [5, "sin(x)"], monitors, time: { end: 6, tolerance: 1e-5 } };
    const study = await converge({ ...input, fourier: { ...BOX.fourier, modes: [4, 6] } });
    expect(labels(study)[1]).toEqual(["modes 4 x 6", "modes 6 x 10", "modes 10 x 16"]);
    const { finest } = study.accuracy.find(({ figure }) => figure === "frequency");
    expect(Math.abs(finest.value - 5 / (2 * Math.PI))).toBeLessThan(finest.error);
    expect(finest.digits).toBeGreaterThanOrEqual(3);
  });

  test.each([
    [{ maxStep: 0.01 }, 400],
    [{}, 160],
  ])("steps that the longest allowed step sets are refined too: %o", async (limit, steps) => {
    const study = await converge(stepping(BOX, { tolerance: 0.1, ...limit }), { in: "time" });
    expect(finest(study).steps).toBeGreaterThanOrEqual(steps);
  });

  test("a quantity with no limit gets no digits", async () => {
    const boundaries = { top: { velocity: [1, 0] }, default: "wall" };
    const input = { ...CAVITY, viscosity: 1, boundaries, time: "steady", monitors: { z: { measure: "enstrophy" } } };
    const study = await converge(input, { by: "mesh" });
    expect(study.accuracy).toMatchObject([{ settles: false, finest: { digits: 0 } }]);
    expect(study.warnings).toEqual([expect.stringContaining("do not shrink")]);
  });

  test("with no monitors it follows the energy", async () => {
    const { accuracy } = await converge(varied(BOX, { monitors: {} }), { in: "time", levels: 2 });
    expect(accuracy[0].monitor).toBe("energy");
  });
});

test.each([
  [KOVASZNAY, { in: "time" }, /no steps to refine/],
  [CAVITY, { in: "space", reference: true }, /not in space/],
  [CAVITY, { in: "mesh" }, /time or space/],
  [CAVITY, { levels: 1 }, /from 2 to 12/],
  [CAVITY, { by: "degree", levels: 4 }, /highest in 2D/],
  [CAVITY, { resume: true }, /cannot resume/],
  [BOX, { by: "mesh" }, /by its modes/],
  [stepping(BOX, { tolerance: 1e-13 }), {}, /cannot be below/],
])("a study that cannot be made is refused before any run: %#", async (input, options, message) => {
  const onLevel = () => expect.unreachable();
  const error = await converge(input, { ...options, onLevel }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test("a study stops when it is aborted", async () => {
  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: () => controller.abort(new Error("enough")) };
  await expect(converge(CAVITY, { ...options, reference: true })).rejects.toThrow("enough");
});

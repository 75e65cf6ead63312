import { describe, expect, test } from "vitest";
import { SolverError } from "../../src/errors.ts";
import { BACKENDS } from "../support/backends.ts";
import { BELTRAMI, largest, measures, openFlow, PAPER, SHEAR_LAYER, TAYLOR_GREEN } from "./support.ts";

async function errorsOf(backend, input, time) {
  const { flow, march } = await openFlow(backend, { ...input, time });
  march();
  return flow.errors();
}

describe.each(BACKENDS)("schemes on %s", (backend) => {
  // At order 5 the explicit convection is unstable once the flow is fast, so that run ends sooner.
  test.each([
    [1, 1, 1e-2],
    [2, 1, 2e-4],
    [3, 1, 4e-6],
    [4, 1, 5e-8],
    [5, 0.6, 1e-8],
  ])("SAV has order %i in velocity and pressure on the paper's solution", async (order, end, size) => {
    const [coarse, fine] = await Promise.all(
      [1 / 50, 1 / 100].map((step) => errorsOf(backend, PAPER, { end, step, order })),
    );
    for (const norm of ["velocityL2", "velocityH1", "pressureL2"]) {
      expect(Math.abs(Math.log2(coarse[norm] / fine[norm]) - order), norm).toBeLessThan(0.25);
    }
    expect(fine.velocityL2).toBeLessThan(size);
  });

  test.each([
    ["sav", 3],
    ["bdf", 3],
    ["sav", 4],
  ])("%s has order %i in 3D, from a moving start and with a mean flow", async (scheme, order) => {
    const [coarse, fine] = await Promise.all(
      [0.04, 0.02].map((step) => errorsOf(backend, BELTRAMI, { end: 1, step, order, scheme })),
    );
    for (const norm of ["velocityL2", "pressureL2"]) {
      expect(Math.abs(Math.log2(coarse[norm] / fine[norm]) - order), norm).toBeLessThan(0.3);
      expect(fine[norm]).toBeLessThan(100 * 0.02 ** order);
    }
  });

  describe.each([
    ["2D", SHEAR_LAYER, 0.2],
    ["3D", TAYLOR_GREEN, 5],
  ])("at steps a hundred times too long in %s", (_, input, step) => {
    test.each([1, 2, 3, 4, 5])("SAV of order %i stays bounded and warns, and IMEX blows up", async (order) => {
      const time = { end: 60 * step, step, order };
      const { march, row, warnings } = await openFlow(backend, { ...input, time, monitors: measures("r", "energy") });
      const rows = [row(), ...march()];
      expect(rows.filter(({ r }, i) => r < 0 || (i > 0 && r > rows[i - 1].r))).toEqual([]);
      expect(largest(rows.map(({ energy }) => energy))).toBeLessThan(3 * rows[0].energy);
      expect(warnings.filter((text) => /^At t = [\d.]+ eta .* the step is too long/.test(text))).toHaveLength(1);

      const plain = await openFlow(backend, { ...input, time: { ...time, scheme: "bdf" } });
      const failure = await Promise.resolve()
        .then(plain.march)
        .catch((error) => error);
      expect(failure).toBeInstanceOf(SolverError);
      expect(failure.message).toMatch(/at t = [\d.]+: the flow blew up. Shorten the step/);
    });
  });

  test("the divergence stays at round-off, also under a force that has some", async () => {
    const force = ["sin(x + y) * cos(t)", "cos(2 * y)", "sin(x - z)"];
    const time = { end: 3, step: 0.01, order: 3 };
    const { march } = await openFlow(backend, { ...TAYLOR_GREEN, force, time, monitors: measures("divergence") });
    expect(largest(march().map(({ divergence }) => divergence))).toBeLessThan(1e-13);
  });

  test("Taylor and Green's vortex has the workshop's energy and enstrophy at t = 1", async () => {
    const { march, warnings, notes } = await openFlow(backend, {
      ...TAYLOR_GREEN,
      fourier: { ...TAYLOR_GREEN.fourier, modes: [30, 32, 36] },
      time: { end: 1, step: 0.02, order: 4 },
      monitors: measures("energy", "enstrophy"),
    });
    const { energy, enstrophy } = march().at(-1);
    expect(energy / (2 * Math.PI) ** 3).toBeCloseTo(0.124515267367, 8);
    expect(enstrophy / (2 * Math.PI) ** 3).toBeCloseTo(0.41505496, 6);
    expect([...notes, ...warnings]).toEqual([]);
  });

  test.each(["sav", "bdf"])("a tolerance steers step and order of %s, and the error follows it", async (scheme) => {
    const monitors = scheme === "sav" ? measures("eta") : {};
    for (const tolerance of [1e-5, 1e-8]) {
      const time = { end: 1, tolerance, order: 5, scheme };
      const { flow, march, warnings } = await openFlow(backend, { ...PAPER, time, monitors });
      const rows = march();
      expect(flow.errors().velocityL2).toBeLessThan(30 * tolerance);
      expect(largest(rows.map(({ eta = 1 }) => eta - 1))).toBeLessThan(2 * tolerance);
      expect(largest(rows.map(({ order }) => order))).toBeGreaterThanOrEqual(4);
      expect(rows.length).toBeLessThan(300);
      expect(warnings).toEqual([]);
    }
  });

  test("a tolerance finds the stable step, and recovers from a first step that is far too long", async () => {
    const run = async (time) => {
      const { march } = await openFlow(backend, { ...SHEAR_LAYER, time, monitors: measures("enstrophy", "eta") });
      return march();
    };
    const controlled = await run({ end: 1, tolerance: 1e-6, firstStep: 0.2, maxStep: 0.2 });
    const reference = await run({ end: 1, step: 1e-3, order: 4 });
    expect(controlled.at(-1).rejected).toBeGreaterThan(0);
    expect(controlled.length).toBeLessThan(600);
    expect(controlled.at(-1).enstrophy).toBeCloseTo(reference.at(-1).enstrophy, 2);
    expect(largest(controlled.map(({ eta }) => eta - 1))).toBeLessThan(2e-6);
  });

  test("a force that overflows ends a controlled run with its time and a remedy", async () => {
    const input = { fourier: { size: [1, 1], modes: [4, 4] }, viscosity: 1, force: ["t > 0.7 ? 1e200 : 0", 0] };
    const { march } = await openFlow(backend, { ...input, time: { end: 1, tolerance: 1e-3 } });
    expect(march).toThrow(/at t = 0.7: .* Check the force near that time/);
  });

  test("a tolerance gives plain IMEX the same steps in metres and in micrometres", async () => {
    const steps = async (L) => {
      const { march } = await openFlow(backend, {
        fourier: { size: [L, L], modes: [16, 16] },
        viscosity: 0.01 * L * L,
        force: [`${L} * sin(2 * pi * y / ${L}) * t`, `${L} * cos(4 * pi * x / ${L})`],
        time: { end: 1, tolerance: 1e-5, scheme: "bdf" },
      });
      return march().length;
    };
    expect(await steps(1e-6)).toBe(await steps(1));
  });
});

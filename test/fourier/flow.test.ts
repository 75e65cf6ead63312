import { describe, expect, test, vi } from "vitest";
import { checkCase } from "../../src/case/check.ts";
import { InputError } from "../../src/errors.ts";
import { createFourierFlow, estimateFourierMemory } from "../../src/fourier/fourier-flow.ts";
import { BACKENDS, testKernel } from "../support/backends.ts";
import { BELTRAMI, gridPoints, largestGap, measures, openFlow, SHEAR_LAYER, TAYLOR_GREEN } from "./support.ts";

const { sin, cos, exp, PI } = Math;
const SHORT = { end: 0.2, step: 0.01, order: 4 };

/** A decaying array of vortices, carried along x at speed 1. */
const VORTICES = {
  fourier: { size: ["2 * pi", "4 * pi"], modes: [10, 15] },
  viscosity: 0.1,
  initial: ["1 + sin(x) * cos(y)", "-cos(x) * sin(y)"],
  time: SHORT,
};
const vortices = ([x, y], t, decay = exp(-0.2 * t)) => ({
  velocity: [1 + decay * sin(x - t) * cos(y), -decay * cos(x - t) * sin(y)],
  pressure: (decay ** 2 * (cos(2 * (x - t)) + cos(2 * y))) / 4,
  vorticity: 2 * decay * sin(x - t) * sin(y),
});

const random = (modes, options = {}) => ({
  fourier: { size: modes.map(() => "pi"), modes },
  viscosity: 0.01,
  initial: { random: { seed: 7, spectrum: "k^4 * exp(-k^2 / 8)", ...options } },
  time: SHORT,
  monitors: measures("energy", "divergence"),
});

describe.each(BACKENDS)("a periodic flow on %s", (backend) => {
  test("has monitors that are integrals over the box, and exact probes", async () => {
    const [at, minus] = [
      [0.3, 11],
      [-1, 2],
    ];
    const monitors = {
      ...measures("energy", "enstrophy", "dissipation", "r", "xi", "eta"),
      v: { probe: "v", at, scale: 2 },
      dp: { probe: "p", at, minus },
    };
    const { flow, march, notes, warnings } = await openFlow(backend, { ...VORTICES, monitors });
    const last = march().at(-1);
    const [area, decay] = [8 * PI * PI, exp(-0.4 * 0.2)];
    expect(last.energy).toBeCloseTo(area * (1 / 2 + decay / 4), 6);
    expect(last.enstrophy).toBeCloseTo((area * decay) / 2, 6);
    expect(last.dissipation).toBeCloseTo(0.1 * area * decay, 6);
    expect(last.r).toBeCloseTo(last.xi * (last.enstrophy + 1), 9);
    expect(last.xi).toBeCloseTo(1, 3);
    expect(last.eta).toBe(1 - (1 - last.xi) ** 4);
    expect(last.v).toBeCloseTo(2 * vortices(at, 0.2).velocity[1], 8);
    expect(last.dp).toBeCloseTo(vortices(at, 0.2).pressure - vortices(minus, 0.2).pressure, 8);
    expect(largestGap(flow.evaluate(at).velocity, vortices(at, 0.2).velocity)).toBeLessThan(1e-8);
    expect([...notes, ...warnings]).toEqual([]);
  });

  test("has the G-energy of BDF2", async () => {
    const time = { end: 0.2, step: 0.1, order: 2, scheme: "bdf" };
    const input = { ...VORTICES, initial: ["sin(y)", 0], time, monitors: measures("gEnergy", "energy") };
    const rows = (await openFlow(backend, input)).march();
    const [before, now] = rows.map(({ energy }) => Math.sqrt(2 * energy));
    expect(rows[1].gEnergy).toBeCloseTo((now ** 2 + (2 * now - before) ** 2) / 4, 4);
  });

  test("gives fields and the spectrum at the start and inside the last step", async () => {
    const { flow, march } = await openFlow(backend, VORTICES);
    for (const time of [0, 0.193]) {
      const fields = flow.fields(time);
      const expected = gridPoints(fields.shape, fields.size).map((point) => vortices(point, time));
      for (const name of ["velocity", "pressure", "vorticity"]) {
        const values = expected.flatMap((own) => own[name]);
        expect(fields[name]).toHaveLength(values.length);
        expect(largestGap(fields[name], values), name).toBeLessThan(1e-8);
      }
      const { wavenumbers, energy } = flow.spectrum(time);
      const shells = Array.from(wavenumbers, (k) => (k === 0 ? 1 / 2 : k === 1.5 ? exp(-0.4 * time) / 4 : 0));
      expect(largestGap(energy, shells)).toBeLessThan(1e-8);
      march();
    }
  });

  test("gives the vorticity of a Beltrami flow, which is its velocity less the mean", async () => {
    const { velocity, vorticity } = (await openFlow(backend, { ...BELTRAMI, time: SHORT })).flow.fields();
    const expected = velocity.map((value, i) => value - [0.3, -0.2, 0.1][i % 3]);
    expect(largestGap(vorticity, expected)).toBeLessThan(1e-13);
  });

  test("counts as error what the modes cannot hold", async () => {
    const exact = { velocity: ["sin(4 * y)", 0], pressure: "5 + cos(x)" };
    const { flow } = await openFlow(backend, { ...VORTICES, initial: [0, 0], exact });
    const { velocityL2, velocityH1, pressureL2 } = flow.errors();
    expect(largestGap([velocityL2, velocityH1, pressureL2], [2 * PI, 8 * PI, 2 * PI])).toBeLessThan(1e-12);
  });

  test("keeps its mean while η damps the rest, and a force's mean accelerates it", async () => {
    const input = { ...SHEAR_LAYER, initial: [SHEAR_LAYER.initial[0], "0.5 + 0.05 * sin(2 * pi * x)"], force: [0, 2] };
    const time = { end: 1, step: 0.05, order: 2 };
    const { flow, march } = await openFlow(backend, { ...input, time, monitors: measures("eta", "energy") });
    const last = march().at(-1);
    const { velocity } = flow.fields();
    const mean = (term) => velocity.reduce((sum, value, i) => sum + term(value, i), 0) / 64 ** 2;
    expect(last.eta).toBeLessThan(0.5);
    expect(mean((value, i) => (i % 2) * value)).toBeCloseTo(2.5, 11);
    expect(mean((value) => value ** 2 / 2)).toBeCloseTo(last.energy, 9);
  });

  test("balances a force that is a gradient by its pressure, and stays at rest without a warning", async () => {
    const force = ["cos(x + 2 * y) * t", "2 * cos(x + 2 * y) * t"];
    const { flow, march, warnings } = await openFlow(backend, { ...VORTICES, initial: [0, 0], force });
    march();
    const { velocity, pressure } = flow.evaluate([0.1, 0.2]);
    expect(largestGap([...velocity, pressure], [0, 0, 0.2 * sin(0.5)])).toBeLessThan(1e-14);
    expect(warnings).toEqual([]);
  });

  test("projects an initial field that has divergence, with a note", async () => {
    const { flow, notes } = await openFlow(backend, { ...VORTICES, initial: ["3 * sin(x) + 4 * sin(y)", 0] });
    expect(notes).toEqual([expect.stringMatching(/projected.* by 60%/)]);
    expect(flow.evaluate([1, 2]).velocity[0]).toBeCloseTo(4 * sin(2), 13);
  });

  test("warns once, with the time, when there are too few modes", async () => {
    const late = await openFlow(backend, { ...TAYLOR_GREEN, time: { end: 4, step: 0.04, order: 3 } });
    late.march();
    expect(late.warnings).toEqual([expect.stringMatching(/^At t = [12]\.\d+ the tail .* too few modes/)]);
    for (const initial of [
      ["y", 0],
      [0, "cos(5 * x)"],
      [0, "sin(9 * x)"],
      [0, "sin(10 * x)"],
    ]) {
      const { warnings } = await openFlow(backend, { ...VORTICES, initial });
      expect(warnings).toEqual([expect.stringMatching(/^At t = 0 .* too few modes/)]);
    }
  });

  test("warns of a force that the grid would take for a slower one, but not of round-off", async () => {
    const warningsOf = async (force) => (await openFlow(backend, { ...VORTICES, force: [0, force] })).warnings;
    expect(await warningsOf("sin(t) * sin(9 * x)")).toEqual([expect.stringMatching(/of the force .* too few modes/)]);
    expect(await warningsOf("sin(t) * sin(3 * x)")).toEqual([]);
    expect(await warningsOf("sin(x)^2 + cos(x)^2 - 1")).toEqual([]);
  });

  test.each([[[32, 30]], [[16, 18, 15]]])("starts on %j modes from a random field of that spectrum", async (modes) => {
    const { flow, row, notes } = await openFlow(backend, random(modes));
    const { wavenumbers, energy } = flow.spectrum();
    const expected = wavenumbers.map((k) => (k < Math.min(...modes) ? 2 * k ** 4 * exp(-(k ** 2) / 8) : 0));
    expect(largestGap(energy, expected)).toBeLessThan(1e-12);
    expect(row().divergence).toBeLessThan(1e-12);
    expect(notes).toEqual([]);

    const scaled = await openFlow(backend, random(modes, { energy: 0.5 }));
    const { velocity } = scaled.flow.fields();
    expect((velocity.reduce((sum, value) => sum + value ** 2, 0) * modes.length) / velocity.length).toBeCloseTo(1, 12);
    const other = await openFlow(backend, random(modes, { energy: 0.5, seed: 8 }));
    expect(largestGap(other.flow.fields().velocity, velocity)).toBeGreaterThan(1);
  });

  test.each([
    ["3 - k", /at least 0 but received -1 at k = 4/],
    ["k > 100", /is 0 at every wavenumber/],
  ])("refuses the spectrum %s", async (spectrum, message) => {
    await expect(openFlow(backend, random([16, 16], { spectrum }))).rejects.toThrow(message);
  });

  test("refuses to pass the memory limit before it allocates", async () => {
    const kernel = await testKernel(backend);
    const call = vi.spyOn(kernel, "call");
    const create = () => createFourierFlow(checkCase(random([512, 512, 512])), { kernel, memoryLimit: 4e9 });
    expect(create).toThrow(InputError);
    expect(create).toThrow(/fourier.modes: the run needs about [\d.]+ GB of memory, but has 4 GB/);
    expect(call).not.toHaveBeenCalled();
  });

  test("makes no kernel object in a step", async () => {
    const monitors = { ...measures("gEnergy", "divergence"), p: { probe: "p", at: [0, 0] } };
    const { kernel, march } = await openFlow(backend, { ...VORTICES, force: ["sin(y + t)", 0], monitors });
    march(8);
    const call = vi.spyOn(kernel, "call");
    march();
    const names = call.mock.calls.map(([name]) => name);
    expect(names).toContain("fourierStep");
    expect(names.filter((name) => /doubles|integers|release|Grid|Box|Equations/.test(name))).toEqual([]);
  });

  test.each([
    { step: 0.01, order: 4 },
    { step: 0.01, order: 3, scheme: "bdf" },
    { tolerance: 1e-6, order: 5 },
  ])("goes on from a snapshot with the same bits, for %j", async (time) => {
    const input = {
      ...random([10, 9, 6], { energy: 0.1 }),
      force: ["sin(2 * y + t)", 0, 0],
      time: { end: 0.2, ...time },
    };
    const whole = await openFlow(backend, input);
    const last = whole.march(2).at(-1);
    const snapshot = whole.flow.save();
    const rest = whole.march();
    const resumed = await openFlow(backend, input, { snapshot });
    expect(resumed.row()).toEqual(last);
    expect(resumed.march()).toEqual(rest);
    expect(resumed.flow.fields()).toEqual(whole.flow.fields());

    const other = await openFlow(backend === "native" ? "wasm" : "native", input, { snapshot });
    expect(other.flow.identity).toEqual(whole.flow.identity);
    expect(other.march().at(-1).energy).toBeCloseTo(rest.at(-1).energy, 9);
  });
});

test("a seed gives the same field on both back ends, and the same large scales on more modes", async () => {
  const spectrum = "k < 9 ? k : 0";
  const flows = await Promise.all([
    openFlow("native", random([12, 12], { spectrum })),
    openFlow("wasm", random([12, 12], { spectrum })),
    openFlow("native", random([20, 30], { spectrum })),
  ]);
  const [first, ...others] = flows.map(({ flow }) => flow.evaluate([0.4, 1.3]).velocity);
  for (const other of others) expect(largestGap(other, first)).toBeLessThan(1e-13);
});

test.each([[[256, 270]], [[32, 30, 36]]])("threads change no bit on %j modes", async (modes) => {
  const input = { ...random(modes, { energy: 1 }), time: { end: 0.004, step: 0.001, order: 2 } };
  const [one, three] = await Promise.all([1, 3].map((threads) => openFlow("native", input, { threads })));
  expect(three.march()).toEqual(one.march());
  expect(largestGap(three.flow.fields().pressure, one.flow.fields().pressure)).toBe(0);
});

test("the memory estimate covers what the kernel takes, and not by much", async () => {
  const input = { ...random([48, 45, 48]), time: { end: 0.01, step: 0.002, order: 4 } };
  const { flow, kernel, march } = await openFlow("wasm", input);
  march();
  flow.fields();
  const ratio = estimateFourierMemory(checkCase(input)) / kernel.connection.memoryBytes();
  expect(ratio).toBeGreaterThan(0.9);
  expect(ratio).toBeLessThan(1.8);
});

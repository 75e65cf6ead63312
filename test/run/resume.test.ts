import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { createSimulation, simulate } from "../../src/index.ts";
import { BACKENDS } from "../support/backends.ts";
import { BOX, CAVITY, POLYNOMIAL, varied } from "../support/cases.ts";
import { scratchFolder } from "../support/scratch.ts";

const CONTROLLED = { step: undefined, tolerance: 1e-4, order: 4 };
const SCHEMES = {
  "implicit BDF4": varied(CAVITY, { time: { order: 4 } }),
  "semi-implicit BDF2": varied(CAVITY, { time: { convection: "semi-implicit" } }),
  "explicit BDF3": varied(CAVITY, { time: { convection: "explicit", order: 3 } }),
  "controlled BDF": varied(CAVITY, { time: CONTROLLED }),
  "listed times": varied(CAVITY, { time: { step: undefined, times: [0.1, 0.15, 0.3, 0.4, 0.6, 0.7, 0.85, 1] } }),
  "the averaged force": varied(POLYNOMIAL, { time: { order: 2, averagedForce: true } }),
  projection: varied(CAVITY, { time: { scheme: "projection", order: 1 } }),
  "rotational projection": varied(CAVITY, { time: { scheme: "projection", order: 2 } }),
  SAV: BOX,
  "controlled SAV": varied(BOX, { time: CONTROLLED }),
  IMEX: varied(BOX, { time: { scheme: "bdf" } }),
};

async function checkpointAfter(steps, input, options) {
  const simulation = await createSimulation(input, options);
  for await (const step of simulation) if (step.steps === steps) break;
  const checkpoint = simulation.checkpoint();
  simulation.dispose();
  return checkpoint;
}

/** Every file but those that hold timings. */
function contentsOf(out) {
  const names = fs.readdirSync(out, { recursive: true }).filter((name) => /\.(csv|vtu|pvd)$/.test(name));
  return Object.fromEntries(names.map((name) => [name, fs.readFileSync(join(out, name), "latin1")]));
}

function listening(options) {
  const heard = [];
  return [{ ...options, onNote: (note) => heard.push(note), onWarning: (warning) => heard.push(warning) }, heard];
}

describe.each(BACKENDS)("on %s", (backend) => {
  // The schemes are the same TypeScript on both, so WASM takes one for each kind of kernel state.
  const names = backend === "native" ? Object.keys(SCHEMES) : ["controlled BDF", "rotational projection", "SAV"];

  test.each(names.map((name) => [name, SCHEMES[name]]))("%s resumes to the same bits", async (_, input) => {
    const unbroken = await simulate(input, { backend });
    const simulation = await createSimulation(input, { backend });
    const checkpoints = [simulation.checkpoint()];
    for await (const { steps } of simulation) {
      if ([1, 3, Math.floor(0.7 * unbroken.steps)].includes(steps)) checkpoints.push(simulation.checkpoint());
    }
    expect(simulation.series()).toEqual(unbroken.series);
    simulation.dispose();
    expect(checkpoints).toHaveLength(4);
    for (const resume of checkpoints) {
      const resumed = await simulate(input, { backend, resume });
      expect(resumed.series).toEqual(unbroken.series);
      expect(resumed.fields).toEqual(unbroken.fields);
      expect([resumed.rejected, resumed.solves]).toEqual([unbroken.rejected, unbroken.solves]);
    }
  });

  test.each([CAVITY, BOX])("the other back end's checkpoint serves", async (input) => {
    const other = BACKENDS.find((name) => name !== backend);
    const resumed = await simulate(input, { backend, resume: await checkpointAfter(7, input, { backend: other }) });
    expect(resumed.monitors.centre.last).toBeCloseTo((await simulate(input)).monitors.centre.last, 7);
  });
});

test.each(["implicit BDF4", "controlled BDF"])("%s resumes to the same bits from within a step", async (name) => {
  const times = new Set();
  let stop = () => {};
  const lid = (x, _y, _z, t) => {
    stop(times.add(t).size);
    return t < 0.3 ? x * (1 - x) * t : 0;
  };
  const input = varied(SCHEMES[name], {
    boundaries: { top: { velocity: [lid, 0] }, default: "wall" },
    time: { end: 0.4 },
  });
  const attemptsAtSteps = [];
  const unbroken = await simulate(input, { onProgress: () => attemptsAtSteps.push(times.size) });
  // Attempts that complete no step: substeps of the start, and rejections at the jump.
  const within = attemptsAtSteps.filter((count, i) => count > attemptsAtSteps[i - 1] + 1).map((count) => count - 1);
  expect(within.length).toBeGreaterThan(0);
  for (const attempt of [within[0], within.at(-1)]) {
    const controller = new AbortController();
    times.clear();
    stop = (count) => count === attempt && controller.abort();
    const simulation = await createSimulation(input, { signal: controller.signal });
    await expect(simulation.run()).rejects.toThrow(/aborted/);
    const resume = simulation.checkpoint();
    simulation.dispose();
    expect((await simulate(input, { resume })).series).toEqual(unbroken.series);
  }
});

describe("in a folder", () => {
  const input = varied(CAVITY, { output: { checkpoints: { every: 0.25 }, fields: { every: 0.33 } } });

  test("with no checkpoint the run starts from the beginning, and says so", async () => {
    const [options, heard] = listening({ out: scratchFolder(), resume: true });
    expect((await simulate(input, options)).steps).toBe(20);
    expect(heard).toContainEqual(expect.stringMatching(/no checkpoint.*from the beginning/));
  });

  test("a finished run without checkpoints is kept when another starts in its folder", async () => {
    const [options, heard] = listening({ out: scratchFolder(), resume: true });
    const plain = varied(CAVITY, { output: { fields: true } });
    await simulate(plain, options);
    const first = fs.readFileSync(join(options.out, "series.csv"), "utf8");
    await simulate({ ...plain, viscosity: 1 }, options);
    expect(heard.join()).toContain("kept in earlier-1");
    expect(fs.readFileSync(join(options.out, "earlier-1/series.csv"), "utf8")).toBe(first);
    expect(fs.readdirSync(join(options.out, "earlier-1/fields"))).toHaveLength(1);
    expect(fs.readFileSync(join(options.out, "series.csv"), "utf8")).not.toBe(first);
  });

  test("a damaged checkpoint gives way to the one before, and all files end as if unbroken", async () => {
    const out = scratchFolder();
    await simulate(input, { out });
    const unbroken = contentsOf(out);
    const [older, newest, ...others] = fs
      .readdirSync(join(out, "checkpoints"))
      .map((name) => join(out, "checkpoints", name));
    expect(others).toEqual([]);
    fs.truncateSync(newest, 500);
    fs.appendFileSync(join(out, "series.csv"), "1.05,0.0");
    const [options, heard] = listening({ out, resume: true });
    await simulate(input, options);
    expect(heard.join("\n")).toMatch(/step-000020.checkpoint.*damaged.*\n(.*\n)*Resuming.*t = 0.75/);
    expect(contentsOf(out)).toEqual(unbroken);

    for (const file of [older, newest]) fs.writeFileSync(file, "");
    await expect(simulate(input, options)).rejects.toThrow(/No checkpoint can be used/);
    expect(contentsOf(out)).toEqual(unbroken);
  });

  test.each([CAVITY, BOX])("a finished run can be extended, or resumed to no effect", async (base) => {
    const out = scratchFolder();
    const until = (end) => varied(base, { time: { end }, output: { checkpoints: true } });
    const first = await simulate(until(0.6), { out });
    expect((await simulate(until(0.6), { out, resume: true })).series).toEqual(first.series);
    const [extended, unbroken] = [await simulate(until(1), { out, resume: true }), await simulate(until(1))];
    expect(extended.steps).toBe(unbroken.steps);
    expect(extended.monitors.centre.last).toBeCloseTo(unbroken.monitors.centre.last, 8);
    expect(extended.warnings).toEqual(unbroken.warnings);
  });

  test("a steady run resumes to its solution", async () => {
    const out = scratchFolder();
    const boundaries = { top: { velocity: [1, 0] }, default: "wall" };
    const steady = { ...CAVITY, boundaries, time: "steady", output: { checkpoints: true, report: false } };
    const first = await simulate(steady, { out });
    const again = await simulate(steady, { out, resume: true });
    expect([again.series, again.fields]).toEqual([first.series, first.fields]);
  });
});

describe("with a changed case", () => {
  const lid = (speed) => ({ boundaries: { top: { velocity: [speed, 0] }, default: "wall" } });
  const SPEED = CAVITY.boundaries.top.velocity[0];
  const resumeWith = async (change) => simulate(varied(CAVITY, change), { resume: await checkpointAfter(10, CAVITY) });

  test.each([
    ["other cells", { mesh: { rectangle: { from: [0, 0], to: [1, 1], cells: [4, 5] } } }, /different mesh/],
    ["moved nodes", { mesh: { rectangle: { ...CAVITY.mesh.rectangle, grading: 1.1 } } }, /different mesh/],
    ["another viscosity", { viscosity: 0.02 }, /viscosity/],
    ["a force", { force: [0, "x"] }, /force/],
    ["a slightly faster lid", lid(`1.000001 * ${SPEED}`), /boundaries.top/],
    ["a lid that differed for a moment", lid(`${SPEED} + (abs(t - 0.2) < 0.02 ? 1 : 0)`), /boundaries.top/],
    ["a moved probe", { monitors: { ...CAVITY.monitors, centre: { probe: "u", at: [0.5, 0.6] } } }, /monitors.centre/],
    ["fewer monitors", { monitors: { energy: CAVITY.monitors.energy } }, /monitors/],
    ["an earlier end", { time: { end: 0.25 } }, /time.end.*already at t = 0.5/],
  ])("%s is refused", async (_, change, message) => {
    await expect(resumeWith(change)).rejects.toMatchObject({
      name: "InputError",
      message: expect.stringMatching(message),
    });
  });

  test("data may change after the checkpoint's time, and may be written another way", async () => {
    const change = lid((x, _y, _z, t) => (t < 0.7 ? 16 * (x * (1 - x)) ** 2 * Math.sin(3 * t) : 0));
    const [resumed, unbroken] = [await resumeWith(change), await simulate(varied(CAVITY, change))];
    expect(resumed.monitors.centre.last).toBeCloseTo(unbroken.monitors.centre.last, 8);
  });

  test.each([{ step: 0.01 }, { order: 2 }, CONTROLLED])("the steps of a box cannot become %j", async (time) => {
    const resume = await checkpointAfter(12, BOX);
    await expect(simulate(varied(BOX, { time }), { resume })).rejects.toThrow(/time.(step|order): This has changed/);
  });

  test("listed times may change after the checkpoint, but not before it", async () => {
    const listed = (...times) => varied(BOX, { time: { step: undefined, order: 2, times } });
    const resume = await checkpointAfter(2, listed(0.1, 0.2, 0.5, 1));
    expect([...(await simulate(listed(0.1, 0.2, 0.4, 0.7, 1), { resume })).series.t]).toEqual([0.1, 0.2, 0.4, 0.7, 1]);
    await expect(simulate(listed(0.05, 0.1, 0.2, 1), { resume })).rejects.toThrow(/time.times/);
  });

  test.each([
    ["time.tolerance", { ...CONTROLLED, tolerance: 1e-6 }],
    ["time.convection", { ...CONTROLLED, convection: "semi-implicit" }],
  ])("%s may change, with a warning", async (key, time) => {
    const resume = await checkpointAfter(12, varied(POLYNOMIAL, { time: CONTROLLED }));
    const run = await simulate(varied(POLYNOMIAL, { time }), { resume });
    expect(run.warnings).toEqual([expect.stringContaining(key)]);
    expect(run.monitors.v.last).toBeCloseTo(Math.sin(1) / 4, 5);
  });
});

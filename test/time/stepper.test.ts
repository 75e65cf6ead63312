import { describe, expect, test } from "vitest";
import { largestError, linearStepper, march, protheroRobinson } from "./scalar.ts";

const ORDERS = [1, 2, 3, 4, 5];
const fixed = (step) => ({ kind: "fixed", step });
const controlled = (tolerance) => ({ kind: "controlled", tolerance });
const uneven = (count) => ({
  kind: "list",
  times: Array.from({ length: count }, (_, i) => (2 * (i + 1 + 0.15 * Math.sin((Math.PI * (i + 1)) / 2))) / count),
});

describe("prescribed steps", () => {
  const problem = protheroRobinson(1, 1);
  const error = (steps, order, more = {}) =>
    largestError(march(linearStepper({ ...problem, ...more }, { end: 2, steps, order })), problem.exact);

  test.each(ORDERS)("order %i shows from the first step, on equal and uneven steps", (order) => {
    for (const steps of [(count) => fixed(2 / count), uneven]) {
      for (const averagedForce of [false, true]) {
        const [coarse, fine] = [80, 160].map((count) => error(steps(count), order, { averagedForce }));
        expect(Math.log2(coarse / fine)).toBeCloseTo(order, 0.6);
        expect(fine).toBeLessThan((2 / 160) ** order);
      }
    }
  });

  test("only the times of the grid are reported", () => {
    const rows = march(linearStepper(problem, { end: 1, steps: fixed(0.25), order: 5 }));
    expect(rows.map((row) => row.time)).toEqual([0.25, 0.5, 0.75, 1]);
  });

  test.each([
    [0.3, 0.1, 3],
    [0.7, 0.1, 7],
    [1 + 1e-13, 0.01, 100],
    [1.004, 0.01, 101],
  ])("the end %f with step %f takes %i steps at full order", (end, step, count) => {
    const rows = march(linearStepper(problem, { end, steps: fixed(step), order: 4 }));
    expect(rows).toHaveLength(count);
    expect(rows.at(-1)).toMatchObject({ time: end, order: 4 });
    expect(largestError(rows, problem.exact)).toBeLessThan(step ** 4);
  });

  test("a run that ended off the grid returns to it when it is extended", () => {
    const first = linearStepper(problem, { end: 0.95, steps: fixed(0.1), order: 3 });
    march(first);
    const second = linearStepper(problem, { end: 1.2, steps: fixed(0.1), order: 3 });
    second.restore(first.save());
    const rows = march(second);
    expect(rows.map((row) => row.time)).toEqual([1, 1.1, 1.2].map((time) => expect.closeTo(time, 12)));
    expect(largestError(rows, problem.exact)).toBeLessThan(1e-3);
  });

  test("interpolation inside a step is as accurate as the steps", () => {
    const stepper = linearStepper(problem, { end: 1, steps: fixed(0.05), order: 4 });
    while (march(stepper, 1).length > 0) {
      const time = stepper.progress.time - 0.037;
      const { levels, weights } = stepper.interpolant(time);
      const value = levels.reduce((sum, level, j) => sum + weights[j] * level.vector.value, 0);
      expect(Math.abs(value - problem.exact(time))).toBeLessThan(2e-6);
    }
  });
});

describe("the controller", () => {
  const run = (problem, tolerance, order, end = 10) =>
    march(linearStepper(problem, { end, steps: controlled(tolerance), order }));

  test.each([1e2, 1e4, 1e6])("follows a transient of rate %f and then ignores the stiffness", (rate) => {
    const problem = protheroRobinson(rate, 1);
    const rows = run(problem, 1e-6, 5);
    expect(largestError(rows, problem.exact)).toBeLessThan(2e-5);
    expect(rows.length).toBeLessThan(350);
    expect(rows.at(-1).rejected).toBeLessThan(30);
    expect(rows.at(-1).time).toBe(10);
    expect(Math.max(...rows.map((row) => row.order))).toBe(5);
  });

  test.each([1, 2, 3])("at order %i the steps grow as tolerance^(−1/(q+1))", (order) => {
    const [loose, tight] = [1e-6, 1e-8].map((tolerance) => run(protheroRobinson(10), tolerance, order).length);
    expect(Math.log(tight / loose) / Math.log(100)).toBeCloseTo(1 / (order + 1), 1);
  });

  test("takes the same steps in other units", () => {
    const [size, time] = [2 ** -20, 2 ** -12];
    const base = protheroRobinson(50, 1);
    const rescaled = {
      rate: base.rate / time,
      force: (t) => (size / time) * base.force(t / time),
      initial: size * base.initial,
      scales: { norm: size, time },
    };
    expect(run(rescaled, 1e-5, 4, 10 * time).map((row) => row.time / time)).toEqual(
      run(base, 1e-5, 4).map((row) => expect.closeTo(row.time, 8)),
    );
  });

  test.each([3, 1e15])("passes a jump in the force at rate %f", (rate) => {
    const rows = run({ rate, force: (t) => (t > 1 ? rate : 0), initial: 0 }, 1e-6, 4, 2);
    expect(rows.at(-1).value).toBeCloseTo(1 - Math.exp(-rate), 4);
    expect(rows.length).toBeLessThan(400);
  });

  test.each([0, 1])("follows a stiff solution that starts like a square root at t = %f", (start) => {
    const force = (t) => 1e20 * Math.sqrt(Math.max(0, t - start));
    expect(run({ rate: 1e20, force, initial: 0 }, 1e-5, 4, start + 4).at(-1).value).toBeCloseTo(2, 6);
  });

  test.each([1, 2, 3])("does not leap over a pole of order %i in the force", (power) => {
    const problem = { rate: 1, force: (t) => Math.abs(t - 0.7) ** -power, initial: 0 };
    expect(() => march(linearStepper(problem, { end: 2, steps: controlled(1e-5), order: 4 }))).toThrow("t = 0.7:");
  });

  test("stops at a singularity with its time, and no NaN in the history", () => {
    const problem = { rate: 1, force: (t) => Math.sqrt(1 - t), initial: 0 };
    const stepper = linearStepper(problem, { end: 2, steps: controlled(1e-5), order: 4 });
    expect(() => march(stepper)).toThrow("failed at t = 1: the solution is not finite");
    expect(stepper.levels.every((level) => Number.isFinite(level.vector.value))).toBe(true);
  });
});

test.each([controlled(1e-6), fixed(0.1)])("a snapshot after any attempt continues identically: $kind", (steps) => {
  const create = () => linearStepper(protheroRobinson(30, 1), { end: 1, steps, order: 4 });
  const whole = march(create());
  const stepper = create();
  while (!stepper.progress.finished) {
    stepper.advance();
    const resumed = create();
    resumed.restore(stepper.save());
    expect(march(resumed)).toEqual(whole.slice(stepper.progress.steps));
  }
});

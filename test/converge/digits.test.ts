import { expect, test } from "vitest";
import { estimate, remainder } from "../../src/converge/digits.ts";
import { ErrorHistory } from "../../src/converge/norms.ts";

test.each([0.5, 1, 2, 4])("the remainder covers the error of a sequence of order %s, and not by far", (order) => {
  const values = [0, 1, 2].map((level) => 3 + 2 ** (-order * level));
  const { error, settles } = remainder(values, 16);
  expect(settles).toBe(true);
  expect(error / (values[2] - 3)).toBeGreaterThan(1.99);
  expect(error / (values[2] - 3)).toBeLessThan(16);
});

test("two levels that agree by chance are not believed", () => {
  expect(remainder([1, 1.4, 1.4], 4).error).toBeCloseTo(0.1);
});

test("changes that do not shrink are flagged, unless they are round-off", () => {
  expect(remainder([1, 2, 3], 4)).toEqual({ error: expect.closeTo(8), settles: false });
  expect(remainder([1, 1, 1 + 1e-14], 4).settles).toBe(true);
  expect(remainder([0, 0, 0], 4)).toEqual({ error: 0, settles: true });
});

test.each([
  [2.95092, 4e-4, 4],
  [2.95092, 6e-4, 3],
  [-0.0106, 4e-6, 4],
  [0.47, 1, 0],
  [0, 1e-9, 0],
  [5, 0, 9],
])("%s with an error of %s has %s digits", (value, error, digits) => {
  expect(estimate(value, error).digits).toBe(digits);
});

test("norms over time weigh each step by its length", () => {
  const history = new ErrorHistory();
  history.add({ velocityL2: 4, velocityH1: 0 }, { time: 0.5, step: 0.5 });
  history.add({ velocityL2: 1, velocityH1: 0 }, { time: 2.5, step: 2 });
  const [l2, weightedL2] = [0.5 * 16 + 2 * 1, 0.5 * 4 + 2 * 6.25].map((sum) => expect.closeTo(Math.sqrt(sum), 12));
  expect(history.norms.velocityL2).toEqual({ end: 1, max: 4, l2, weightedMax: 2.5, weightedL2 });
  expect(history.norms.pressureL2).toBeUndefined();
});

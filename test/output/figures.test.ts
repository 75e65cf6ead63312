import { expect, test } from "vitest";
import { coordinate } from "../../src/output/figures.ts";

test.each([
  [-1.0697e-8, 0.004, "0"],
  [-0.00123456, 0.004, "-0.001235"],
  [0.1 + 0.2, 1, "0.3"],
  [1000.25, 1, "1000.25"],
  [3e-9, 1e-8, "3e-9"],
])("the coordinate %d in an extent of %d reads %s", (value, extent, text) => {
  expect(coordinate(value, extent)).toBe(text);
});

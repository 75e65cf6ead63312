// Which precision the direct solver's factors get, and that the result does not depend on it.
import { afterEach, expect, test, vi } from "vitest";
import { KernelFactors } from "../../src/kernel/fem.ts";
import { last, rectangle, run } from "./flows.ts";

const { factor, correct } = KernelFactors.prototype;
afterEach(() => vi.restoreAllMocks());

/** Returns the precision of each factorization. Those that are `spoilt` give no numbers, as after an overflow. */
function watchFactors(spoilt = []) {
  const precisions = [];
  vi.spyOn(KernelFactors.prototype, "factor").mockImplementation(function (precision) {
    precisions.push(precision);
    factor.call(this, precision);
  });
  vi.spyOn(KernelFactors.prototype, "correct").mockImplementation(function (correction, residual) {
    correct.call(this, correction, residual);
    if (spoilt.includes(precisions.at(-1))) correction.view.fill(Number.NaN);
  });
  return precisions;
}

// Stokes' first mode in a channel: u = sin(π y) exp(−ν π² t).
const decay = (time) =>
  run({
    mesh: rectangle([2, 8], [1, 1]),
    degree: 4,
    viscosity: 0.1,
    initial: ["sin(pi * y)", 0],
    boundaries: { left: "outflow", right: "outflow", default: "wall" },
    solver: "direct",
    time: { end: 1, ...time },
    monitors: { q: { flux: "right" } },
  });
const FLUX = (2 / Math.PI) * Math.exp(-0.1 * Math.PI ** 2);

test("controlled steps take half precision, and still meet a tolerance far below it", async () => {
  const precisions = watchFactors();
  expect(last(await decay({ tolerance: 1e-9 }), "q") / FLUX).toBeCloseTo(1, 7);
  expect([precisions[0], precisions.at(-1)]).toEqual(["single", "half"]);
});

test("fixed steps take single precision", async () => {
  const precisions = watchFactors();
  expect(last(await decay({ step: 0.02, order: 4 }), "q") / FLUX).toBeCloseTo(1, 6);
  expect(new Set(precisions)).toEqual(new Set(["single"]));
});

test.each([
  [["half"], "single"],
  [["half", "single"], "double"],
])("factors that fail in %j precision are made again in %s", async (spoilt, enough) => {
  const precisions = watchFactors(spoilt);
  expect(last(await decay({ tolerance: 1e-9 }), "q") / FLUX).toBeCloseTo(1, 7);
  expect(precisions.at(-1)).toBe(enough);
});

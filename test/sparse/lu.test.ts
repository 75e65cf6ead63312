import { describe, expect, test } from "vitest";
import { SparseLU, SparseMatrix } from "../../scripts/lib/sparse-matrices.ts";
import { BACKENDS, testKernel } from "../support/backends.ts";
import {
  backwardError,
  countFill,
  dominantMatrix,
  factored,
  graphOf,
  grid,
  largest,
  mapEntries,
  multiply,
  patternOf,
  randomNumbers,
  saddlePoint,
} from "./problems.ts";

const PRECISIONS = ["single", "double"] as const;
const EPSILON = { single: 2 ** -23, double: 2 ** -52 };
const identity = (length) => Int32Array.from({ length }, (_, i) => i);
const waves = (length) => Float64Array.from({ length }, (_, i) => 2 + Math.sin(i));
const dense = (size) =>
  mapEntries(patternOf(Array(size).fill([...identity(size)])), (i, j) => (i === j ? size : Math.sin(i + 3 * j)));

describe.each(BACKENDS)("sparse LU on %s", (backend) => {
  describe.each(PRECISIONS)("in %s precision", (precision) => {
    const errorOfOneSolve = (kernel, problem) => {
      const exact = waves(problem.order.length);
      const x = factored(kernel, problem, precision).solve(multiply(problem.matrix, exact));
      return largest(x.map((value, i) => value - exact[i])) / EPSILON[precision];
    };

    test.each([[[30, 23]], [[9, 8, 7]]])(
      "solves a saddle-point problem on a %j grid, and refines to round-off",
      async (sides) => {
        const kernel = await testKernel(backend);
        const problem = saddlePoint(kernel, sides);
        const b = multiply(problem.matrix, waves(problem.order.length));
        const { replaced, solve, refine } = factored(kernel, problem, precision);
        expect(replaced).toBe(0);
        expect(backwardError(problem.matrix, solve(b), b)).toBeLessThan(100 * EPSILON[precision]);
        expect(backwardError(problem.matrix, refine(b, 2), b)).toBeLessThan(1e-15);
      },
    );

    test("dense matrices of every size around the panels' and the tiles' edges", async () => {
      const kernel = await testKernel(backend);
      for (const size of [...identity(70), 127, 128, 129, 161, 256, 300])
        expect(errorOfOneSolve(kernel, { matrix: dense(size), order: identity(size) })).toBeLessThan(50);
    });

    test("random patterns in random orders, with the fill that elimination on sets gives", async () => {
      const kernel = await testKernel(backend);
      const random = randomNumbers(7);
      for (let size = 1; size < 200; size += 7) {
        const pick = () => Math.floor(((random() + 1) / 2) * size);
        const edges = Array.from({ length: (size * (size % 5)) >> 1 }, () => [pick(), pick()]);
        const keys = Array.from({ length: size }, random);
        const problem = {
          matrix: dominantMatrix(graphOf(size, edges)),
          order: identity(size).sort((a, b) => keys[a] - keys[b]),
        };
        expect(errorOfOneSolve(kernel, problem)).toBeLessThan(50);
        expect(factored(kernel, problem, precision).lu.nonzeros).toBe(countFill(problem.matrix, problem.order));
      }
    });

    const random = randomNumbers(3);
    const scattered = Array.from({ length: 2400 }, () => 10 ** (25 * random()));
    const byKind = (velocity, pressure) => (i) => (i % 3 === 2 ? pressure : velocity);
    test.each([
      ["a shift of 1e12", { shift: 1e12 }, byKind(1, 1), byKind(1, 1e12)],
      ["a viscosity of 1e-12", { viscosity: 1e-12 }, byKind(1, 1), byKind(1, 1e-12)],
      ["micrometres", { shift: 100 }, byKind(1e-12, 1e-6), byKind(1e6, 1e-6)],
      ["units beyond single precision's range", {}, byKind(1e60, 1e-70), byKind(1e-90, 1e50)],
      ["scattered scales", {}, (i) => scattered[i], (j) => scattered[1200 + j]],
    ])("keeps its accuracy with %s", async (_, options, rowScale, unit) => {
      const kernel = await testKernel(backend);
      const { matrix: plain, order } = saddlePoint(kernel, [20, 20], options);
      const rescaled = !("viscosity" in options) && options.shift !== 1e12;
      const matrix = rescaled ? mapEntries(plain, (i, j, value) => (rowScale(i) * value) / unit(j)) : plain;
      const b = multiply(
        matrix,
        waves(order.length).map((value, j) => value * unit(j)),
      );
      const { replaced, solve, refine } = factored(kernel, { matrix, order }, precision);
      expect(replaced).toBe(0);
      expect(backwardError(matrix, solve(b), b)).toBeLessThan(100 * EPSILON[precision]);
      expect(backwardError(matrix, refine(b, 2), b)).toBeLessThan(1e-15);
    });

    test("a zero pivot is replaced and counted, and refinement repairs it", async () => {
      const kernel = await testKernel(backend);
      const matrix = { ...dense(3), values: Float64Array.of(0, 2e-9, 1e-9, 3e-9, 1e-9, 0, 1e-9, 1e-9, 4e-9) };
      const { replaced, refine } = factored(kernel, { matrix, order: identity(3) }, precision);
      expect(replaced).toBe(1);
      const b = multiply(matrix, waves(3));
      expect(backwardError(matrix, refine(b, 6), b)).toBeLessThan(1e-15);
    });

    test.each([NaN, Infinity])(
      "%f in the matrix or the right-hand side shows in the solution, and leaves no trace",
      async (bad) => {
        const kernel = await testKernel(backend);
        const problem = saddlePoint(kernel, [12, 12]);
        const { lu, stored, solve } = factored(kernel, problem, precision);
        const b = waves(problem.order.length);
        const before = solve(b);
        expect(solve(b.map((value, i) => (i === 5 ? bad : value))).every(Number.isFinite)).toBe(false);
        const spoilt = mapEntries(problem.matrix, (i, j, value) => (i === 30 && j === 33 ? bad : value));
        lu.factor(SparseMatrix.from(kernel, spoilt), precision);
        expect(solve(b).every(Number.isFinite)).toBe(false);
        lu.factor(stored, precision);
        expect(solve(b)).toEqual(before);
        expect(largest(solve(b.fill(0)))).toBe(0);
      },
    );

    test("interleaved right-hand sides of any sizes give the bits of separate solves", async () => {
      const kernel = await testKernel(backend, 2);
      const problem = saddlePoint(kernel, [11, 11, 11]);
      const { solve } = factored(kernel, problem, precision);
      const sides = [1e-60, 1, 1e60].map((scale, c) => waves(problem.order.length).map((value) => scale * (value + c)));
      const interleave = (vectors) =>
        Float64Array.from({ length: 3 * vectors[0].length }, (_, i) => vectors[i % 3][Math.floor(i / 3)]);
      expect(solve(interleave(sides), 3)).toEqual(interleave(sides.map((b) => solve(b))));
    });
  });

  test("factors in half precision give three digits, and refine to round-off", async () => {
    const kernel = await testKernel(backend, 2);
    for (const size of [...identity(70), 129, 300]) {
      const [matrix, exact] = [dense(size), waves(size)];
      const x = factored(kernel, { matrix, order: identity(size) }, "half").solve(multiply(matrix, exact));
      expect(largest(x.map((value, i) => value - exact[i]))).toBeLessThan(3 * 2 ** -10);
    }
    // Large enough for both threads.
    const problem = saddlePoint(kernel, [13, 13, 13]);
    const b = multiply(problem.matrix, waves(problem.order.length));
    const { solve, refine } = factored(kernel, problem, "half");
    expect(backwardError(problem.matrix, solve(b), b)).toBeLessThan(1e-2);
    expect(backwardError(problem.matrix, refine(b, 7), b)).toBeLessThan(1e-15);
  });

  test("the precision can change, and denormal numbers still work afterwards", async () => {
    const kernel = await testKernel(backend);
    const problem = saddlePoint(kernel, [15, 15]);
    const b = multiply(problem.matrix, waves(problem.order.length));
    const { lu, stored, solve } = factored(kernel, problem, "single");
    expect(backwardError(problem.matrix, solve(b), b)).toBeGreaterThan(1e-9);
    lu.factor(stored, "double");
    expect(backwardError(problem.matrix, solve(b), b)).toBeLessThan(1e-13);
    expect(lu.bytes("double") - lu.bytes("single")).toBeGreaterThan(4 * lu.entries);
    expect(kernel.doubles([1e-300]).view[0] * 1e-15).toBeGreaterThan(0);
  });

  test.each([
    ["must rise from 0", [0, 2, 1], [0]],
    ["must rise from 0", [0, 1, 3], [0, 1]],
    ["must rise from 0", [0, -1, 2], [0, 1]],
    ["must rise from 0", [], []],
    ["out of range", [0, 1, 2], [0, 2]],
    ["out of range", [0, 1, 2], [-1, 1]],
    ["must rise", [0, 2, 4], [1, 0, 0, 1]],
    ["must rise", [0, 2], [0, 0]],
    ["not symmetric", [0, 2, 3], [0, 1, 1]],
    ["not symmetric", [0, 1, 3], [0, 0, 1]],
    ["lacks a diagonal", [0, 1, 2], [1, 0]],
  ])("a bad pattern is refused: %s", async (message, start, columns) => {
    const kernel = await testKernel(backend);
    const rows = { start: Int32Array.from(start), columns: Int32Array.from(columns), values: waves(columns.length) };
    expect(() => SparseMatrix.from(kernel, rows)).toThrow(message);
  });

  test("a wrong order, matrix or vector is refused", async () => {
    const kernel = await testKernel(backend);
    const rows = dominantMatrix(grid(4));
    const matrix = SparseMatrix.from(kernel, rows);
    expect(matrix.copy()).toEqual(rows);
    expect(() => SparseMatrix.from(kernel, { ...rows, values: waves(3) })).toThrow("one value");
    expect(() => new SparseLU(kernel, matrix, identity(3))).toThrow("every unknown");
    for (const last of [2, 4, -1])
      expect(() => new SparseLU(kernel, matrix, Int32Array.of(0, 1, 2, last))).toThrow("permutation");
    const lu = new SparseLU(kernel, matrix, identity(4));
    expect(() => lu.solve(kernel.doubles(4))).toThrow("factorization first");
    expect(() => lu.factor(SparseMatrix.from(kernel, dense(4)), "double")).toThrow("another pattern");
    lu.factor(matrix, "double");
    expect(() => lu.solve(kernel.doubles(4), 2)).toThrow("size");
    expect(() => lu.solve(kernel.doubles(0), 0)).toThrow("needs a right-hand side");
  });
});

test.each(PRECISIONS)("threads in %s precision are as accurate as one, and repeat bit for bit", async (precision) => {
  const problem = saddlePoint(await testKernel("native"), [17, 16, 15]);
  const b = multiply(problem.matrix, waves(problem.order.length));
  const solveWith = async (threads) => factored(await testKernel("native", threads), problem, precision).solve(b);
  const serial = await solveWith(1);
  for (const threads of [2, 5]) {
    const x = await solveWith(threads);
    expect(backwardError(problem.matrix, x, b)).toBeLessThan(100 * EPSILON[precision]);
    expect(await solveWith(threads)).toEqual(x);
    expect(x, "the sums are split, so some bits must differ").not.toEqual(serial);
  }
});

import { expect, test } from "vitest";
import { elementRule, roughRule, simplexRule } from "../../src/fem/space/quadrature.ts";
import { lattice } from "../../src/mesh/geometry/simplex.ts";

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));

function expectExact({ points, weights }, dimension, degree) {
  for (const powers of lattice(dimension, degree)) {
    const exact =
      powers.reduce((product, n) => product * factorial(n), factorial(dimension)) / factorial(degree + dimension);
    const sum = points.reduce(
      (total, point, q) => total + point.reduce((p, x, i) => p * x ** powers[i], weights[q]),
      0,
    );
    expect(sum / exact).toBeCloseTo(1, 12);
  }
}

test.each([
  [2, 2],
  [2, 3],
  [2, 4],
  [3, 2],
  [3, 3],
])("in %iD the rules for degree %i integrate every monomial of degree 3k − 1", (dimension, k) => {
  const degree = 3 * k - 1;
  for (const rule of [elementRule(dimension, k), simplexRule(dimension, degree)]) expectExact(rule, dimension, degree);
});

test("the rough rule of cubic tetrahedra integrates every monomial of degree 6", () => {
  expectExact(roughRule(3, 3), 3, 6);
});

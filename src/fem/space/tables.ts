// The tables of the bases at the quadrature points, in the order of CellsInput in `native/fem/cells.hpp`.
import type { LagrangeBasis } from "../../mesh/geometry/simplex.ts";
import { dot, solveDense } from "../../numerics/dense.ts";
import { type Rule, referenceVolume } from "./quadrature.ts";

export function nodePoints({ nodes, degree }: LagrangeBasis): number[][] {
  return nodes.map((node) => node.map((steps) => steps / degree));
}

/** The values at each point, then the derivatives along each axis. */
function valuesAndGradients(basis: LagrangeBasis, { points }: Rule): number[] {
  const gradients = points.map((point) => basis.gradients(point));
  const along = (axis: number): number[] => gradients.flatMap((atPoint) => atPoint.map((gradient) => gradient[axis]));
  const axes = Array.from({ length: basis.dimension }, (_, axis) => axis);
  return [...points.flatMap((point) => basis.values(point)), ...axes.flatMap(along)];
}

/** Each function less its interpolant in the lower basis. */
function fluctuations(basis: LagrangeBasis, lower: LagrangeBasis, { points }: Rule): number[] {
  const atLowerNodes = nodePoints(lower).map((point) => basis.values(point));
  return points.flatMap((point) => {
    const weights = lower.values(point);
    return basis.values(point).map(
      (value, i) =>
        value -
        dot(
          weights,
          atLowerNodes.map((values) => values[i]),
        ),
    );
  });
}

/** The lower triangle of second derivatives. The basis holds its own gradients exactly, so it can differentiate them. */
function hessians(basis: LagrangeBasis, { points }: Rule): number[] {
  const atNodes = nodePoints(basis).map((point) => basis.gradients(point));
  const rows: number[] = [];
  for (let k = 0; k < basis.dimension; k++) {
    for (let l = 0; l <= k; l++) {
      for (const outer of points.map((point) => basis.gradients(point))) {
        rows.push(...outer.map((_, i) => outer.reduce((sum, gradient, j) => sum + gradient[l] * atNodes[j][i][k], 0)));
      }
    }
  }
  return rows;
}

/** The weights of another rule, and the matrix that gives a function of the basis at its points from those of `own`. */
export function ruleTransfer(
  basis: LagrangeBasis,
  own: Rule,
  other: Rule,
): Record<"weights" | "fromCells", Float64Array> {
  const values = own.points.map((point) => basis.values(point));
  const weighted = basis.nodes.map((_, i) => values.map((atPoint, q) => own.weights[q] * atPoint[i]));
  const mass = weighted.map((row) =>
    basis.nodes.map((_, j) => row.reduce((sum, entry, q) => sum + entry * values[q][j], 0)),
  );
  const rows = other.points.flatMap((point) => {
    const coefficients = solveDense(mass, basis.values(point));
    return values.map((atPoint, q) => own.weights[q] * dot(atPoint, coefficients));
  });
  return {
    weights: Float64Array.from(other.weights, (weight) => weight * referenceVolume(basis.dimension)),
    fromCells: Float64Array.from(rows),
  };
}

export function cellTables(
  rule: Rule,
  { velocity, pressure, shape }: Record<"velocity" | "pressure" | "shape", LagrangeBasis>,
  hasScalars: boolean,
): Float64Array {
  return Float64Array.from([
    ...rule.weights.map((weight) => weight * referenceVolume(velocity.dimension)),
    ...[velocity, pressure, shape].flatMap((basis) => valuesAndGradients(basis, rule)),
    ...nodePoints(shape).flat(),
    ...(hasScalars ? [...fluctuations(velocity, pressure, rule), ...hessians(velocity, rule)] : []),
  ]);
}

import { invertMatrix } from "../../mesh/geometry/matrix.ts";
import type { LagrangeBasis } from "../../mesh/geometry/simplex.ts";
import { nodePoints } from "./tables.ts";
import type { TaylorHood } from "./taylor-hood.ts";

interface Table {
  size: number;
  /** [point][node] */
  values: Float64Array;
  /** [point][node][axis] */
  gradients: Float64Array;
}

function tabulate(basis: LagrangeBasis, points: readonly number[][]): Table {
  return {
    size: basis.size,
    values: Float64Array.from(points.flatMap((point) => basis.values(point))),
    gradients: Float64Array.from(points.flatMap((point) => basis.gradients(point).flat())),
  };
}

/**
 * The solution at one point. Matrices are 3 × 3 by rows in 2D too, and the gradient's rows are the components. About
 * an axis the three directions are x, the radius and the angle.
 */
export interface Sample {
  velocity: Float64Array;
  gradient: Float64Array;
  pressure: number;
  /** By name. */
  scalars: Record<string, number>;
}

/** √(2 D:D) */
export function shearRate({ gradient }: Sample): number {
  let sum = 0;
  for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) sum += (gradient[3 * i + j] + gradient[3 * j + i]) ** 2;
  return Math.sqrt(sum / 2);
}

/** A point whose radius is below this fraction of its cell's size lies on the axis. */
const ON_AXIS = 1e-9;

/** Geometry, bases and solutions at the same reference points of one cell after another. Results are overwritten. */
export class Sampler {
  cell = -1;
  point = 0;
  readonly position = new Float64Array(3);
  /** The inverse of the Jacobian. */
  readonly inverse = new Float64Array(9);
  determinant = 0;
  private readonly jacobian = new Float64Array(9).fill(1, 8);
  /** The positions of the cell's shape nodes. */
  private readonly shapePoints: Float64Array;
  /** For each point, the vertex with the largest barycentric coordinate. */
  private readonly nearest: number[];
  private readonly result: Sample = {
    velocity: new Float64Array(3),
    gradient: new Float64Array(9),
    pressure: 0,
    scalars: Object.create(null),
  };
  private readonly velocityTable: Table;
  private readonly pressureTable: Table;
  private readonly shapeTable: Table;

  constructor(
    readonly space: TaylorHood,
    readonly points: readonly number[][],
  ) {
    this.velocityTable = tabulate(space.velocityBasis, points);
    this.pressureTable = tabulate(space.pressureBasis, points);
    this.shapeTable = tabulate(space.geometry.basis, points);
    this.shapePoints = new Float64Array(3 * this.shapeTable.size);
    this.nearest = points.map((point) => point.indexOf(Math.max(...point)));
  }

  static atNodes(space: TaylorHood, basis = space.velocityBasis): Sampler {
    return new Sampler(space, nodePoints(basis));
  }

  /** Writes the positions of a cell's points to `out`, without the cost of the Jacobians. */
  writePositions(cell: number, out: Float64Array, offset: number): void {
    this.enter(cell);
    for (let point = 0; point < this.points.length; point++)
      this.locate(point, out, offset + point * this.space.dimension);
  }

  writePosition(cell: number, point: number, out: Float64Array, offset: number): void {
    this.enter(cell);
    this.locate(point, out, offset);
  }

  moveTo(cell: number, point: number): this {
    const { shapePoints, jacobian } = this;
    const { dimension } = this.space;
    const { size, gradients } = this.shapeTable;
    this.enter(cell);
    this.point = point;
    this.locate(point, this.position, 0);
    for (let axis = 0; axis < dimension; axis++) {
      for (let k = 0; k < dimension; k++) {
        let derivative = 0;
        for (let i = 1; i < size; i++) {
          derivative += gradients[(point * size + i) * dimension + k] * (shapePoints[3 * i + axis] - shapePoints[axis]);
        }
        jacobian[3 * axis + k] = derivative;
      }
    }
    this.determinant = invertMatrix(jacobian, 3, this.inverse);
    return this;
  }

  /** The volume that a unit of the reference cell's stands for, about an axis that of the whole ring. */
  get volumeFactor(): number {
    return this.determinant * this.space.geometry.weightAt(this.position);
  }

  basis(local: number): number {
    return this.velocityTable.values[this.point * this.velocityTable.size + local];
  }

  /** The derivative of a velocity basis function along an axis of space. */
  basisGradient(local: number, axis: number): number {
    const { dimension } = this.space;
    const row = (this.point * this.velocityTable.size + local) * dimension;
    let derivative = 0;
    for (let k = 0; k < dimension; k++)
      derivative += this.velocityTable.gradients[row + k] * this.inverse[3 * k + axis];
    return derivative;
  }

  pressureBasis(local: number): number {
    return this.pressureTable.values[this.point * this.pressureTable.size + local];
  }

  /** All of them at any point, with no `moveTo`. */
  pressureBasisAt(point: number): Float64Array {
    const { size, values } = this.pressureTable;
    return values.subarray(point * size, (point + 1) * size);
  }

  sample(solution: Float64Array): Sample {
    const { space, cell, result, inverse } = this;
    const { dimension, components } = space;
    const { size, gradients } = this.velocityTable;
    const { cellNodes } = space.velocity;
    for (let c = 0; c < components; c++) {
      const offset = space.velocityIndex(0, c);
      const stride = space.velocityIndex(1, c) - offset;
      // Along the axes of the reference cell.
      let first = 0;
      let second = 0;
      let third = 0;
      for (let i = 0, row = this.point * size * dimension; i < size; i++, row += dimension) {
        const nodal = solution[offset + cellNodes[cell * size + i] * stride];
        first += gradients[row] * nodal;
        second += gradients[row + 1] * nodal;
        if (dimension === 3) third += gradients[row + 2] * nodal;
      }
      for (let axis = 0; axis < dimension; axis++)
        result.gradient[3 * c + axis] = first * inverse[axis] + second * inverse[3 + axis] + third * inverse[6 + axis];
    }
    this.valuesAt(cell, this.point, solution);
    if (space.geometry.isAxisymmetric) this.addTurning();
    return result;
  }

  /** A sample without its gradient, which needs no geometry and so no `moveTo`. */
  valuesAt(cell: number, point: number, solution: Float64Array): Omit<Sample, "gradient"> {
    const { space, result } = this;
    const { dimension, swirl, scalars, layout } = space;
    for (let c = 0; c < dimension; c++) result.velocity[c] = this.interpolate(cell, point, solution, c, dimension);
    if (swirl) result.velocity[2] = this.interpolate(cell, point, solution, swirl.offset, 1);
    for (const { name, offset } of scalars) result.scalars[name] = this.interpolate(cell, point, solution, offset, 1);
    const { size, values } = this.pressureTable;
    const { cellNodes } = space.pressure;
    let pressure = 0;
    for (let i = 0; i < size; i++)
      pressure += values[point * size + i] * solution[layout.pressure.offset + cellNodes[cell * size + i]];
    result.pressure = pressure;
    return result;
  }

  /** Of a field on the velocity's nodes. */
  private interpolate(cell: number, point: number, solution: Float64Array, offset: number, stride: number): number {
    const { size, values } = this.velocityTable;
    const { cellNodes } = this.space.velocity;
    let sum = 0;
    for (let i = 0; i < size; i++)
      sum += values[point * size + i] * solution[offset + cellNodes[cell * size + i] * stride];
    return sum;
  }

  /** The unit vectors turn with the angle: ∂u/(r ∂θ) = (0, −w, v) / r, or on the axis its limit. */
  private addTurning(): void {
    const { velocity, gradient } = this.result;
    const radius = this.position[1];
    const isOnAxis = radius ** 2 <= ON_AXIS ** 2 * Math.abs(this.determinant);
    gradient[5] = isOnAxis ? -gradient[7] : -velocity[2] / radius;
    gradient[8] = isOnAxis ? gradient[4] : velocity[1] / radius;
  }

  private enter(cell: number): void {
    if (cell === this.cell) return;
    const { dimension, geometry } = this.space;
    this.cell = cell;
    for (let i = 0; i < this.shapeTable.size; i++) {
      const node = geometry.pointOf(cell, i) * dimension;
      for (let axis = 0; axis < dimension; axis++) this.shapePoints[3 * i + axis] = geometry.coordinates[node + axis];
    }
  }

  /** Sums offsets from the nearest vertex, so that a point of the side y = H has exactly that y. */
  private locate(point: number, out: Float64Array, offset: number): void {
    const { shapePoints } = this;
    const { size, values } = this.shapeTable;
    for (let axis = 0; axis < this.space.dimension; axis++) {
      const origin = shapePoints[3 * this.nearest[point] + axis];
      let along = 0;
      for (let i = 0; i < size; i++) along += values[point * size + i] * (shapePoints[3 * i + axis] - origin);
      out[offset + axis] = origin + along;
    }
  }
}

/** The position of each node of a numbering of the velocity basis. */
export function nodePositions(space: TaylorHood, { count, cellNodes } = space.velocity): Float64Array {
  const { dimension, velocityBasis } = space;
  const sampler = Sampler.atNodes(space);
  const positions = new Float64Array(count * dimension);
  const isKnown = new Uint8Array(count);
  // Backwards, since a node that is periodic has the position that it has in its last cell.
  for (let entry = cellNodes.length - 1; entry >= 0; entry--) {
    const node = cellNodes[entry];
    if (isKnown[node]) continue;
    isKnown[node] = 1;
    sampler.writePosition(
      Math.floor(entry / velocityBasis.size),
      entry % velocityBasis.size,
      positions,
      node * dimension,
    );
  }
  return positions;
}

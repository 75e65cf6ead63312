import type { Dimension } from "../../mesh/mesh.ts";
import { lattice } from "../../mesh/simplex.ts";

/** The values of LagrangeBasis without allocation, since a picture needs them at every pixel. */
export class PixelBasis {
  readonly nodes: number[][];
  readonly size: number;
  readonly values: Float64Array;
  /** Π_(j < k) (degree · λ_v − j) / (j + 1) at `v * (degree + 1) + k`. A triangle's fourth λ has only k = 0. */
  private readonly factors: Float64Array;
  private readonly picks: Int32Array;

  constructor(
    private readonly dimension: Dimension,
    private readonly degree: number,
  ) {
    this.nodes = lattice(dimension, degree);
    this.size = this.nodes.length;
    this.values = new Float64Array(this.size);
    this.factors = new Float64Array(4 * (degree + 1)).fill(1);
    this.picks = Int32Array.from(
      this.nodes.flatMap((node) => [0, 1, 2, 3].map((v) => v * (degree + 1) + (node[v] ?? 0))),
    );
  }

  /** Fills `values` at the point whose reference coordinates λ_1 … λ_dimension start at `offset`. */
  evaluate(reference: Float64Array, offset: number): void {
    const { dimension, degree, factors, picks, values, size } = this;
    let rest = 1;
    for (let vertex = dimension; vertex >= 0; vertex--) {
      const lambda = vertex > 0 ? reference[offset + vertex - 1] : rest;
      rest -= lambda;
      const first = vertex * (degree + 1);
      let product = 1;
      for (let j = 0; j < degree; j++) {
        product *= (degree * lambda - j) * RECIPROCALS[j];
        factors[first + j + 1] = product;
      }
    }
    for (let node = 0, k = 0; node < size; node++, k += 4) {
      values[node] = factors[picks[k]] * factors[picks[k + 1]] * factors[picks[k + 2]] * factors[picks[k + 3]];
    }
  }
}

const RECIPROCALS = Float64Array.from({ length: 16 }, (_, j) => 1 / (j + 1));

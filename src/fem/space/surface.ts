// Finite elements on a part of the boundary.
import type { Doubles } from "../../kernel/kernel.ts";
import type { LagrangeBasis } from "../../mesh/geometry/simplex.ts";
import type { FieldPlace } from "./layout.ts";
import { nodesOnSide } from "./numbering.ts";
import type { TaylorHood } from "./taylor-hood.ts";

/** Through which the ranks add up their values. One serves all surfaces of a space. */
const exchanges = new WeakMap<TaylorHood, Doubles>();

/** The nodes that the velocity or the pressure has on some facets. Its values are arrays of [place][component]. */
export class Surface {
  readonly basis: LagrangeBasis;
  /** The field's node at each place. Among them are those that only another rank's facets touch. */
  readonly nodes: Int32Array;
  readonly places = new Map<number, number>();
  /** For each side of a cell, the cell's nodes on it. */
  readonly locals: number[][];
  readonly perFacet: number;
  /** [facet][node of the facet] */
  readonly facetPlaces: Int32Array;
  /** How many facets of all ranks have each node. */
  readonly facetCounts: Float64Array;
  private readonly field: FieldPlace;

  constructor(
    readonly space: TaylorHood,
    readonly facets: Int32Array,
    field: "velocity" | "pressure" = "velocity",
  ) {
    const basis = field === "velocity" ? space.velocityBasis : space.pressureBasis;
    [this.basis, this.field] = [basis, space.layout[field]];
    this.locals = Array.from({ length: space.dimension + 1 }, (_, side) => nodesOnSide(basis, side));
    this.perFacet = this.locals[0].length;
    const facetNodes = Array.from(facets).flatMap((facet) =>
      this.locals[facet & 3].map((local) => space[field].cellNodes[(facet >> 2) * basis.size + local]),
    );
    const { firstSite } = this.field;
    const counts = new Map<number, number>();
    for (const node of facetNodes) counts.set(firstSite + node, (counts.get(firstSite + node) ?? 0) + 1);
    space.halo.merge(counts, (a, b) => a + b);
    this.nodes = Int32Array.from(counts.keys(), (site) => site - firstSite);
    this.facetCounts = Float64Array.from(counts.values());
    for (const [place, node] of this.nodes.entries()) this.places.set(node, place);
    this.facetPlaces = Int32Array.from(facetNodes, (node) => this.places.get(node) as number);
  }

  /** Gives each rank's copy of a node the sum of all, in place. */
  addUp(values: Float64Array, width: number): Float64Array {
    const { space, nodes } = this;
    if (space.kernel.ranks.count === 1) return values;
    const exchange = exchanges.get(space) ?? space.kernel.doubles(space.size);
    exchanges.set(space, exchange);
    const { offset, components } = this.field;
    for (let c = 0; c < width; c++) {
      const entries = exchange.view;
      for (let i = 0; i < nodes.length; i++) entries[offset + nodes[i] * components] = values[i * width + c];
      space.halo.addUp(exchange);
      for (let i = 0; i < nodes.length; i++) {
        values[i * width + c] = entries[offset + nodes[i] * components];
        entries[offset + nodes[i] * components] = 0;
      }
    }
    return values;
  }

  /** 1 at the places that this rank counts in a sum over nodes, and 0 at the others. */
  owned(): Uint8Array {
    return Uint8Array.from(this.nodes, (node) => Number(this.space.halo.owns(this.field.firstSite + node)));
  }
}

const TOLERANCE = 1e-12;
const MOST_ITERATIONS = 20_000;

/** A symmetric positive definite matrix on a surface, kept facet by facet. */
export class SurfaceMatrix {
  /** [facet][row][column] */
  readonly entries: Float64Array;
  private readonly owned: Uint8Array;

  /** The solution is 0 at the `constrained` places. */
  constructor(
    private readonly surface: Surface,
    private readonly constrained: ReadonlySet<number> = new Set(),
  ) {
    this.entries = new Float64Array(surface.facets.length * surface.perFacet ** 2);
    this.owned = surface.owned();
  }

  /**
   * By conjugate gradients with Jacobi's preconditioner. `load` holds this rank's part of each sum, and is used up. The
   * result is NaN if the matrix is singular.
   */
  solve(load: Float64Array, width: number): Float64Array {
    const inverse = this.inverseDiagonal();
    const residual = this.surface.addUp(load, width);
    const [solution, direction, scaled] = [0, 1, 2].map(() => new Float64Array(load.length));
    for (let [iteration, first, previous] = [0, 0, 0]; ; iteration++) {
      for (let place = 0, i = 0; i < scaled.length; place++)
        for (let c = 0; c < width; c++, i++) scaled[i] = residual[i] * inverse[place];
      const squared = this.dot(residual, scaled, width);
      first ||= squared;
      if (!Number.isFinite(squared) || iteration === MOST_ITERATIONS) return solution.fill(Number.NaN);
      if (squared <= TOLERANCE ** 2 * first) return solution;
      const weight = previous && squared / previous;
      for (let i = 0; i < scaled.length; i++) direction[i] = scaled[i] + weight * direction[i];
      const image = this.multiply(direction, width, scaled);
      const step = squared / this.dot(direction, image, width);
      for (let i = 0; i < image.length; i++) {
        solution[i] += step * direction[i];
        residual[i] -= step * image[i];
      }
      previous = squared;
    }
  }

  private inverseDiagonal(): Float64Array {
    const { facetPlaces, perFacet, nodes } = this.surface;
    const diagonal = new Float64Array(nodes.length);
    for (let row = 0; row < facetPlaces.length; row++)
      diagonal[facetPlaces[row]] += this.entries[row * perFacet + (row % perFacet)];
    return this.surface.addUp(diagonal, 1).map((entry, place) => (this.constrained.has(place) ? 0 : 1 / entry));
  }

  private multiply(values: Float64Array, width: number, out: Float64Array): Float64Array {
    const { facetPlaces, perFacet } = this.surface;
    const { entries } = this;
    out.fill(0);
    for (let first = 0; first < facetPlaces.length; first += perFacet) {
      for (let row = first; row < first + perFacet; row++) {
        for (let c = 0; c < width; c++) {
          let sum = 0;
          for (let j = 0; j < perFacet; j++)
            sum += entries[row * perFacet + j] * values[facetPlaces[first + j] * width + c];
          out[facetPlaces[row] * width + c] += sum;
        }
      }
    }
    return this.surface.addUp(out, width);
  }

  private dot(a: Float64Array, b: Float64Array, width: number): number {
    let sum = 0;
    for (let place = 0, i = 0; i < a.length; place++)
      for (let c = 0; c < width; c++, i++) sum += this.owned[place] * a[i] * b[i];
    return this.surface.space.kernel.ranks.sum(sum);
  }
}

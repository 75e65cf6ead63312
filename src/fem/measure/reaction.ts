import type { Doubles, Integers } from "../../kernel/kernel.ts";
import { facetsOfKind } from "../boundary/parts.ts";
import type { Model } from "../model.ts";
import { facetQuadrature } from "../space/facets.ts";
import { nodesOnSide } from "../space/numbering.ts";
import { Surface } from "../space/surface.ts";
import type { State } from "./state.ts";
import { hasWholeStress, type StressWeights, traction, viscosityAt } from "./stress.ts";

/**
 * ∫ (σ n) φ over some facets for each of their velocity nodes, with the solution's own pressure in σ. It comes from
 * the momentum residual, which converges about twice as fast as the stress on the boundary.
 */
export class Reaction {
  readonly surface: Surface;
  /** The batches of cells that touch the facets. */
  private readonly batches: Integers;
  /** [place][component]: where the surface's velocities are in a vector. */
  private readonly indices: Int32Array;
  private readonly neighbours: number[];
  private readonly moving: number[];
  private readonly residual: Doubles;
  private readonly integrate: ReturnType<typeof facetQuadrature>;
  private last?: { state: State; values: Float64Array };

  constructor(
    private readonly model: Model,
    facets: Int32Array,
  ) {
    const { space, boundaries } = model;
    this.surface = new Surface(space, facets);
    const { nodes } = this.surface;
    this.indices = space.velocityIndices(nodes);
    const isOn = new Uint8Array(space.velocity.count);
    for (const node of nodes) isOn[node] = 1;
    const touching = new Set<number>();
    const { cellNodes } = space.velocity;
    for (let entry = 0; entry < cellNodes.length; entry++)
      if (isOn[cellNodes[entry]]) touching.add(Math.floor(entry / space.velocityBasis.size));
    this.batches = space.cells.batchesOf(touching);
    const own = new Set(facets);
    const bounding = facetsOfKind(boundaries.parts, "wall", "velocity", "slip", "open");
    const isReached = (facet: number): boolean =>
      touching.has(facet >> 2) &&
      nodesOnSide(space.velocityBasis, facet & 3).some((local) =>
        this.surface.places.has(space.nodeOf(facet >> 2, local)),
      );
    this.neighbours = bounding.filter((facet) => !own.has(facet) && isReached(facet));
    this.moving = facetsOfKind(boundaries.parts, "velocity", "slip", "open").filter((facet) => own.has(facet));
    this.residual = space.kernel.doubles(space.size);
    this.integrate = facetQuadrature(space, 2 * space.degree);
  }

  /** [place][component]: this rank's part of each sum. */
  of(state: State): Float64Array {
    if (this.last?.state === state) return this.last.values;
    const values = this.nodalResiduals(state);
    const { gradDiv } = this.model.theCase;
    const isWhole = hasWholeStress(this.model);
    // The residual also holds the traction on the neighbouring boundaries that a basis function reaches.
    const divergence = gradDiv === "auto" ? 0 : -gradDiv;
    this.add(values, state, this.neighbours, (nu) => ({
      gradient: -nu,
      transpose: isWhole ? -nu : 0,
      divergence,
      pressure: -1,
    }));
    // With ν∇u it lacks ν (∇u)ᵀn, which is 0 only where the boundary is at rest.
    if (!isWhole)
      this.add(values, state, this.moving, (nu) => ({ gradient: 0, transpose: nu, divergence: -nu, pressure: 0 }));
    this.last = { state, values };
    return values;
  }

  /** The same integrals straight from the gradient, for a state whose time derivative is not known. */
  fromGradient(state: State): Float64Array {
    const { nodes, facets, space } = this.surface;
    const values = new Float64Array(nodes.length * space.components);
    this.add(values, state, facets, (nu) => ({ gradient: nu, transpose: nu, divergence: 0, pressure: 1 }));
    return values;
  }

  private nodalResiduals({ solution, time, derivative }: State): Float64Array {
    const { space, terms, loads } = this.model;
    const { indices } = this;
    const [before, load] = [this.residual.view, loads.body?.view];
    for (let i = 0; i < indices.length; i++) before[indices[i]] = load ? -load[indices[i]] : 0;
    const onCells = terms.onCells({ time, massCoefficient: derivative.massCoefficient, convection: "implicit" });
    space.cells.addResidual(
      this.residual,
      { terms: onCells, state: solution, history: derivative.historyTerm },
      this.batches,
    );
    const [after, values] = [this.residual.view, new Float64Array(indices.length)];
    for (let i = 0; i < indices.length; i++) values[i] = after[indices[i]];
    return values;
  }

  private add(
    values: Float64Array,
    { solution, time }: State,
    facets: Iterable<number>,
    weightsFor: (viscosity: number) => StressWeights,
  ): void {
    const { space, places } = this.surface;
    const { components } = space;
    const entries = solution.view;
    this.integrate(facets, (sampler, normal, locals) => {
      const sample = sampler.sample(entries);
      const force = traction(sample, normal, weightsFor(viscosityAt(this.model, sample, sampler, time)));
      for (const local of locals) {
        const place = places.get(space.nodeOf(sampler.cell, local));
        if (place === undefined) continue;
        for (let c = 0; c < components; c++) values[place * components + c] += sampler.basis(local) * force[c];
      }
    });
  }
}

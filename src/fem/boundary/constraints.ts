import type { Case } from "../../case/case.ts";
import { KernelSystem, type SystemInput } from "../../kernel/fem.ts";
import type { Doubles } from "../../kernel/kernel.ts";
import { forEachFacetNode } from "../space/facets.ts";
import { PRESSURE_MASS } from "../space/pressure-terms.ts";
import { Surface } from "../space/surface.ts";
import type { TaylorHood } from "../space/taylor-hood.ts";
import { FluxBalance } from "./flux-balance.ts";
import { LostFluxCheck } from "./given-flux.ts";
import { GivenVelocity } from "./given-velocity.ts";
import { InflowDamping } from "./inflow-damping.ts";
import { type BoundaryPart, facetsOfKind, type Reports } from "./parts.ts";
import { type Slip, slipDirections } from "./slip.ts";

/** Which unknowns a system solves for. `potential` is the pressure with its values on open boundaries held. */
export type Unknowns = "all" | "velocity" | "potential" | "pressure";

/** What the boundary conditions do to the unknowns. */
export class Constraints {
  /** Whether the domain has no open boundary. */
  readonly isClosed: boolean;
  /** The largest speed imposed so far. */
  largestSpeed = 0;
  /** The slip facets on which the wall bends. */
  readonly curvedSlip: readonly number[];
  readonly damping: InflowDamping;
  private readonly given: GivenVelocity;
  private readonly slip: Slip;
  /** The nodes on the axis, which have no radial velocity and no swirl. */
  private readonly axis: Set<number>;
  private readonly balances: FluxBalance[];
  private readonly lostFlux: LostFluxCheck;
  private readonly values: Float64Array;
  /** Where `values` go in a vector. */
  private readonly indices: Int32Array;
  private readonly volumes: Float64Array;
  private readonly closedCount: number;
  private closedSystem?: KernelSystem;
  private valuesTime = Number.NaN;

  constructor(
    private readonly space: TaylorHood,
    private readonly parts: readonly BoundaryPart[],
    /** For each pressure node, its closed piece of the domain or −1. */
    readonly closed: Int32Array,
    theCase: Case,
    reports: Reports,
  ) {
    this.axis = new Set(new Surface(space, Int32Array.from(facetsOfKind(parts, "axis"))).nodes);
    this.given = new GivenVelocity(space, parts, this.axis, theCase.file);
    this.lostFlux = new LostFluxCheck(space, parts, this.given, reports);
    this.indices = space.velocityIndices(this.given.nodes);
    this.values = new Float64Array(this.indices.length);
    const constrained = new Set(this.given.nodes);
    this.slip = slipDirections(space, facetsOfKind(parts, "slip"), this.axis, (node) => constrained.has(node));
    this.curvedSlip = this.slip.bent;
    const { ranks } = space.kernel;
    this.isClosed = !ranks.any(this.closed.includes(-1));
    this.closedCount = ranks.max(this.closed.reduce((most, piece) => Math.max(most, piece + 1), 0));
    this.damping = new InflowDamping(space, parts, theCase);
    this.volumes = pressureVolumes(space);
    const pieceOf = (facet: number): number => this.closed[space.pressureNodeOf(facet >> 2, 0)];
    const driven = new Set(ranks.all([...new Set(facetsOfKind(parts, "velocity").map(pieceOf))]).flat());
    driven.delete(-1);
    this.balances = [...driven].map((piece) => {
      const own = parts.map(({ entry, facets }) => ({ entry, facets: facets.filter((f) => pieceOf(f) === piece) }));
      return new FluxBalance(space, own, this.given, theCase, reports);
    });
  }

  /** Finds the boundary values at a time, and refuses those that no flow can have. */
  evaluate(time: number): void {
    if (time === this.valuesTime || (!this.given.usesTime && !Number.isNaN(this.valuesTime))) return;
    this.given.evaluate(time, this.values);
    let largest = this.largestSpeed;
    const moving = this.given.movingCount * this.space.components;
    for (let i = 0; i < moving; i++) largest = Math.max(largest, Math.abs(this.values[i]));
    this.largestSpeed = this.space.kernel.ranks.max(largest);
    this.lostFlux.check(this.values, time, this.largestSpeed);
    for (const balance of this.balances) balance.correct(this.values, time);
    this.valuesTime = time;
  }

  /**
   * Makes a solve's first guess meet the constraints at a time; the solvers' corrections keep them. The open
   * boundaries choose their damping for that solve from the guess.
   */
  impose(vector: Doubles, time: number): void {
    this.evaluate(time);
    const { space, indices, values } = this;
    const { dimension, swirl } = space;
    const entries = vector.view;
    for (let i = 0; i < indices.length; i++) entries[indices[i]] = values[i];
    if (swirl) for (const node of this.axis) entries[swirl.offset + node] = 0;
    for (const node of this.slip.stuck) entries.fill(0, node * dimension, (node + 1) * dimension);
    const velocity = [0, 0, 0];
    for (const [node, projector] of this.slip.projectors) {
      for (let c = 0; c < dimension; c++) velocity[c] = entries[node * dimension + c];
      for (let i = 0; i < dimension; i++) {
        let sum = 0;
        for (let j = 0; j < dimension; j++) sum += projector[i * dimension + j] * velocity[j];
        entries[node * dimension + i] = sum;
      }
    }
    if (this.closedCount > 0) {
      // No equation sees the mean, so in a predictor its round-off would grow like a polynomial.
      this.closedSystem ??= this.system("all");
      this.closedSystem.removeMeanPressure(vector);
    }
    this.space.halo.unify(vector);
    this.damping.adaptTo(vector);
  }

  system(unknowns: Unknowns): KernelSystem {
    return new KernelSystem(this.space.cells, this.space.halo.inKernel, this.systemInput(unknowns));
  }

  systemInput(unknowns: Unknowns): SystemInput {
    const { space, volumes } = this;
    const nodeCount = space.velocity.count;
    const moves = unknowns === "all" || unknowns === "velocity";
    const constrained = new Int32Array(space.layout.siteCount).fill(1);
    constrained
      .fill(Number(!moves), 0, nodeCount)
      .fill(Number(unknowns === "velocity"), nodeCount, nodeCount + space.pressure.count);
    for (const nodes of [this.given.nodes, this.slip.stuck]) for (const node of nodes) constrained[node] = 1;
    if (space.swirl && moves) {
      const { firstSite } = space.swirl;
      constrained.fill(0, firstSite, firstSite + nodeCount);
      for (const nodes of [this.given.nodes, this.axis]) for (const node of nodes) constrained[firstSite + node] = 1;
    }
    if (unknowns === "potential") {
      const open = new Map<number, true>();
      forEachFacetNode(space, space.pressureBasis, facetsOfKind(this.parts, "open"), ({ cell }, local) => {
        open.set(nodeCount + space.pressureNodeOf(cell, local), true);
      });
      space.halo.merge(open);
      for (const site of open.keys()) constrained[site] = 1;
    }
    const projectors = moves ? this.slip.projectors : new Map<number, number[]>();
    // The mass matrix sees a constant pressure, so no node of it may be pinned.
    const hasMean = unknowns === "all" || unknowns === "potential";
    return {
      constrained,
      slipNodes: Int32Array.from(projectors.keys()),
      projectors: Float64Array.from([...projectors.values()].flat()),
      closedCount: hasMean ? this.closedCount : 0,
      closedParts: hasMean ? this.closed : this.closed.map(() => -1),
      volumes,
    };
  }
}

/** ∫ ψ for each pressure basis function. */
function pressureVolumes(space: TaylorHood): Float64Array {
  const { cells, kernel, size, layout } = space;
  const [ones, integrals] = [kernel.doubles(size), kernel.doubles(size)];
  ones.view.fill(1);
  cells.addResidual(integrals, { terms: [PRESSURE_MASS], state: ones });
  const volumes = integrals.view.slice(layout.pressure.offset, layout.pressure.end);
  kernel.release(ones, integrals);
  return volumes;
}

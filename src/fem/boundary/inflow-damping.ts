// How strongly each open boundary damps the fluid that enters by it. `docs/methods.md` gives the reasons.
// With uₙ and uₜ the normal and tangential parts of u, and ℓ the node spacing along the normal, the form gains
//
//   ½ (s (βₙ uₙ + βₜ uₜ), v) + γ (s ℓ² ∂u/∂n, ∂v/∂n) on the boundary,   s = max(−u·n − s₀, 0).
//
// βₙ = βₜ = 1 takes out all the kinetic energy that enters. Without γ, jets one cell wide grow on an inlet of tetrahedra.
//
//                                         βₙ                               βₜ     γ      s₀
//   outflow, pressure                     1 while eddies cross an outlet   20     30     2πν / width
//   totalPressure                         1                                2      0      0
//   pressure with backflow: β, an inlet   0                                20 β   30 β   0
//   any other with backflow: β            β                                β      0      0
import type { Case } from "../../case/case.ts";
import type { Doubles } from "../../kernel/kernel.ts";
import { facetQuadrature, forEachFacetNode } from "../space/facets.ts";
import type { TaylorHood } from "../space/taylor-hood.ts";
import { type BoundaryPart, type OpenCondition, type OpenPart, openParts } from "./parts.ts";

/** Makes the tangential term the upwind flux |u·n| uₜ. Half of it only just cancels the energy that comes in. */
const UPWIND = 2;
/** An inlet in 3D needs both of these. Neither cures it alone, and a third of the alignment was still enough. */
const STRONG = { tangential: 20, alignment: 30 };
/** Stronger terms would shorten the steps of explicit convection. */
const MILD = { tangential: UPWIND, alignment: 0 };

/** The flow through one boundary. */
interface Crossing {
  inflow: number;
  outflow: number;
  largestSpeed: number;
  largestTangentialSpeed: number;
  /** The largest difference from the mean velocity. */
  spread: number;
}

interface OpenBoundary extends OpenPart {
  nodes: Int32Array;
  /** For each node, the unit normal and the area that it stands for. */
  normals: Float64Array;
  areas: Float64Array;
  area: number;
}

/** Rises smoothly from 0 to 1 as `part / whole` goes from `from` to `to`. It is 0 for 0 / 0. */
function ramp(part: number, whole: number, from: number, to: number): number {
  if (!(part > from * whole)) return 0;
  const s = Math.min(1, (part / whole - from) / (to - from));
  return s * s * (3 - 2 * s);
}

/** 0 on an inlet. Damping the normal velocity there would turn the given pressure into a total pressure. */
const isOutlet = ({ outflow, inflow }: Crossing): number => ramp(outflow, inflow, 0.05, 0.3);
/** 0 in a parallel flow, such as Womersley's, which enters and leaves at once and needs no damping. */
const hasEddies = (flow: Crossing): number => ramp(flow.largestTangentialSpeed, flow.largestSpeed, 0.05, 0.15);
/** 0 in a uniform stream that enters at an angle, whose tangential velocity is no disturbance. */
const isDisturbed = (flow: Crossing): number => ramp(flow.spread, flow.largestTangentialSpeed, 0.2, 0.5);

export class InflowDamping {
  /** The open boundaries that have a term in the form. */
  readonly boundaries: readonly OpenBoundary[];
  /** For each: the two weights and the onset speed of `inflowDamping`, and the weight of `inflowAlignment`. */
  readonly coefficients: Float64Array;

  constructor(
    private readonly space: TaylorHood,
    parts: readonly BoundaryPart[],
    private readonly theCase: Case,
  ) {
    const hasTerm = ({ condition: { backflow, total } }: OpenPart): boolean =>
      backflow !== 0 || total === true || theCase.convectionForm === "emac";
    this.boundaries = openParts(parts)
      .filter(hasTerm)
      .map((part) => this.describe(part));
    this.coefficients = new Float64Array(4 * this.boundaries.length);
    for (const [index, boundary] of this.boundaries.entries()) {
      if (!this.followsFlow(boundary.condition)) this.coefficients.set(fixedDamping(boundary.condition), 4 * index);
    }
  }

  /** The coefficients then stay fixed through a solve, so that its Jacobian is exact. */
  adaptTo(guess: Doubles): void {
    for (const [index, boundary] of this.boundaries.entries()) {
      if (!this.followsFlow(boundary.condition)) continue;
      const damping = this.dampingFor(boundary, this.crossing(boundary, guess));
      this.coefficients.set(damping, 4 * index);
    }
  }

  private followsFlow({ backflow, total, pressure, traction }: OpenCondition): boolean {
    if (total || this.theCase.revision < 2) return false;
    return backflow === "auto" || (backflow > 0 && pressure !== undefined && !traction);
  }

  private dampingFor({ condition: { backflow }, area }: OpenBoundary, flow: Crossing): number[] {
    const { time } = this.theCase;
    const { tangential, alignment } = time.kind === "unsteady" && time.convection === "explicit" ? MILD : STRONG;
    const outlet = isOutlet(flow);
    if (backflow !== "auto") {
      return [
        backflow * outlet,
        backflow * (outlet + (1 - outlet) * tangential),
        0,
        backflow * (1 - outlet) * alignment,
      ];
    }
    // Viscosity alone takes out ν (π / width) ‖u‖² on the boundary, and inflow brings in ½ |u·n| ‖u‖².
    const width = this.space.dimension === 2 && !this.space.geometry.isAxisymmetric ? area : Math.sqrt(area);
    const onsetSpeed = (2 * Math.PI * this.theCase.viscosity) / width;
    const disturbed = isDisturbed(flow);
    return [disturbed * outlet * hasEddies(flow), disturbed * tangential, onsetSpeed, disturbed * alignment];
  }

  private crossing({ nodes, normals, areas, area }: OpenBoundary, guess: Doubles): Crossing {
    const { dimension, kernel } = this.space;
    const velocity = guess.view;
    const integral = [0, 0, 0];
    let [inflow, outflow, squaredSpeed, squaredTangential, squaredSpread] = [0, 0, 0, 0, 0];
    for (let i = 0; i < nodes.length; i++) {
      let normal = 0;
      let squared = 0;
      for (let c = 0; c < dimension; c++) {
        const component = velocity[nodes[i] * dimension + c];
        normal += component * normals[i * dimension + c];
        squared += component ** 2;
        integral[c] += areas[i] * component;
      }
      inflow += areas[i] * Math.max(-normal, 0);
      outflow += areas[i] * Math.max(normal, 0);
      squaredSpeed = Math.max(squaredSpeed, squared);
      squaredTangential = Math.max(squaredTangential, squared - normal ** 2);
    }
    const [allInflow, allOutflow, ...allIntegral] = kernel.ranks.sums([inflow, outflow, ...integral]);
    const entries = guess.view;
    for (const node of nodes) {
      let squared = 0;
      for (let c = 0; c < dimension; c++) squared += (entries[node * dimension + c] - allIntegral[c] / area) ** 2;
      squaredSpread = Math.max(squaredSpread, squared);
    }
    const largest = (squared: number): number => Math.sqrt(kernel.ranks.max(squared));
    return {
      inflow: allInflow,
      outflow: allOutflow,
      largestSpeed: largest(squaredSpeed),
      largestTangentialSpeed: largest(squaredTangential),
      spread: largest(squaredSpread),
    };
  }

  /** Each facet counts its nodes anew, with its own normal, so that corners and the borders of ranks need no care. */
  private describe(part: OpenPart): OpenBoundary {
    const { space } = this;
    const points = facetNodes(space, part.facets);
    const areas = Float64Array.from(points, ({ area }) => area);
    return {
      ...part,
      nodes: Int32Array.from(points, ({ node }) => node),
      normals: Float64Array.from(points.flatMap(({ normal }) => normal)),
      areas,
      area: space.kernel.ranks.sum(areas.reduce((sum, area) => sum + area, 0)),
    };
  }
}

/** Damping the normal velocity in full makes the given pressure a total pressure where fluid enters. */
function fixedDamping({ backflow, total }: OpenCondition): number[] {
  if (total) return [1, backflow === "auto" ? UPWIND : backflow, 0, 0];
  return backflow === "auto" ? [0, 0, 0, 0] : [backflow, backflow, 0, 0];
}

/** The velocity nodes of each facet, with the unit normal there and an equal part of the facet's area. */
function facetNodes(space: TaylorHood, facets: Int32Array): { node: number; normal: number[]; area: number }[] {
  const areas = new Map<number, number>();
  facetQuadrature(space)(facets, (_, normal, locals, facet) => {
    areas.set(facet, (areas.get(facet) ?? 0) + Math.hypot(...normal) / locals.length);
  });
  const points: ReturnType<typeof facetNodes> = [];
  forEachFacetNode(space, space.velocityBasis, facets, ({ cell }, local, normal, facet) => {
    points.push({ node: space.nodeOf(cell, local), normal, area: areas.get(facet) ?? 0 });
  });
  return points;
}

import type { Case } from "../../case/case.ts";
import { InputError } from "../../errors.ts";
import { dot } from "../../numerics/dense.ts";
import { hasReliableNormal, type NodeNormal, wholeNormals } from "../space/facets.ts";
import type { TaylorHood } from "../space/taylor-hood.ts";
import { givenFluxes } from "./given-flux.ts";
import type { GivenVelocity } from "./given-velocity.ts";
import type { BoundaryPart, Reports } from "./parts.ts";

/** A net flux below this fraction of the gross one is put down to the mesh. */
const NEGLIGIBLE = 1e-3;
/** The velocities as stated may be out of balance by this fraction, as on a polygon that stands for a circle. */
const LARGE = 0.02;
const FINE_RULE = 40;

/** Makes the given velocity carry no net flux out of one closed piece of the domain, as incompressibility needs. */
export class FluxBalance {
  private readonly boundaryNodes: (NodeNormal & { place: number; adjustable: boolean; isOwned: boolean })[] = [];
  private largestAbsoluteFlux = 0;
  private noted = false;

  /** `parts` are those of that piece. */
  constructor(
    private readonly space: TaylorHood,
    private readonly parts: readonly BoundaryPart[],
    private readonly given: GivenVelocity,
    private readonly theCase: Case,
    private readonly reports: Reports,
  ) {
    const facets = parts.flatMap((part) => (part.entry.condition.kind === "wall" ? [] : Array.from(part.facets)));
    const normals = wholeNormals(space, facets);
    for (let place = 0; place < given.movingCount; place++) {
      const normal = normals.get(given.nodes[place]);
      const isOwned = space.halo.owns(given.nodes[place]);
      if (normal)
        this.boundaryNodes.push({
          normal: normal.normal,
          area: normal.area,
          place,
          adjustable: hasReliableNormal(normal),
          isOwned,
        });
    }
  }

  /** Changes each node's normal velocity in proportion to its size, so that walls stay tight. */
  correct(values: Float64Array, time: number): void {
    const { dimension, components } = this.space;
    let [net, gross, absoluteFlux] = [0, 0, 0];
    const fluxes = this.boundaryNodes.map(({ place, normal, area, adjustable, isOwned }) => {
      let flux = 0;
      for (let c = 0; c < dimension; c++) {
        flux += normal[c] * values[place * components + c];
        if (isOwned) absoluteFlux += area * Math.abs(values[place * components + c]);
      }
      net += isOwned ? flux : 0;
      gross += isOwned && adjustable ? Math.abs(flux) : 0;
      return flux;
    });
    [net, gross, absoluteFlux] = this.space.kernel.ranks.sums([net, gross, absoluteFlux]);
    this.largestAbsoluteFlux = Math.max(this.largestAbsoluteFlux, absoluteFlux);
    if (Math.abs(net) <= 1e-13 * this.largestAbsoluteFlux || gross === 0) return;
    this.judge(values, time, net, gross + 0.01 * absoluteFlux);
    // A flow rate is exact, so it gives way only if the other velocities carry too little.
    const isFree = (index: number): boolean => this.boundaryNodes[index].place < this.given.firstMetered;
    const free = this.space.kernel.ranks.sum(
      this.boundaryNodes.reduce(
        (sum, node, i) => sum + (node.isOwned && node.adjustable && isFree(i) ? Math.abs(fluxes[i]) : 0),
        0,
      ),
    );
    const sparesFlowRates = free >= gross / 4;
    this.boundaryNodes.forEach(({ place, normal, adjustable }, index) => {
      if (!adjustable || (sparesFlowRates && !isFree(index))) return;
      const weight = (net * Math.abs(fluxes[index])) / ((sparesFlowRates ? free : gross) * dot(normal, normal));
      for (let c = 0; c < dimension; c++) values[place * components + c] -= weight * normal[c];
    });
  }

  private judge(values: Float64Array, time: number, net: number, gross: number): void {
    const fraction = Math.abs(net) / gross;
    const when = this.given.describeTime(time);
    if (fraction > NEGLIGIBLE) this.requireBalancedData(values, time, net, gross);
    const size = `${describeFlux(net)}${when}`;
    // Where interpolation has changed a boundary's flux noticeably, `LostFluxCheck` warns of it.
    if (fraction <= 1e-7 || this.noted) return;
    this.reports.note(`On this mesh the boundary values carry a small net flux (${size}); it is corrected.`);
    this.noted = true;
  }

  /** Refuses a net flux that interpolation does not explain, or that the velocities have as the case states them. */
  private requireBalancedData(values: Float64Array, time: number, net: number, gross: number): void {
    const totals = (ruleDegree?: number): { stated: number; error: number } => {
      const fluxes = givenFluxes(this.space, this.parts, this.given, { values, time, ruleDegree });
      const total = (key: "stated" | "error"): number => fluxes.reduce((sum, flux) => sum + flux[key], 0);
      return { stated: total("stated"), error: total("error") };
    };
    const refuse = (flux: number): never => {
      throw new InputError({
        file: this.theCase.file,
        key: "boundaries",
        message:
          `the velocities carry a net flux of ${describeFlux(flux)}${this.given.describeTime(time)}, which an ` +
          "incompressible flow cannot do. Balance the inflow and the outflow, or make one boundary `outflow`.",
      });
    };
    const { stated, error } = totals();
    if (Math.abs(net) > NEGLIGIBLE * gross + 1.5 * error) refuse(net);
    if (this.theCase.revision < 2 || Math.min(Math.abs(net), Math.abs(stated)) <= LARGE * gross) return;
    // The usual rule misjudges a profile with a jump.
    const accurate = totals(FINE_RULE).stated;
    if (Math.abs(accurate) > LARGE * gross) refuse(accurate);
  }
}

function describeFlux(net: number): string {
  return `${Math.abs(net).toPrecision(3)} ${net > 0 ? "out of" : "into"} the closed domain`;
}

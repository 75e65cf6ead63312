// The dual-weighted residual method for a steady flow, with the adjoint one degree higher on the same mesh.
import type { Case, Monitor } from "../../case/case.ts";
import type { FlowContext } from "../../flow/flow.ts";
import { KernelFactors } from "../../kernel/fem.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { sum } from "../../numerics/dense.ts";
import { FemFlow } from "../fem-flow.ts";
import { givenUnknowns, wholeJacobian, wholeProblem, wholeSystem } from "../linearization.ts";
import { Model } from "../model.ts";
import { wholeDomain } from "../subdomain.ts";
import { solveAdjoints, wallSensitivity } from "./adjoints.ts";
import { directSolvers } from "./direct-solvers.ts";
import { interpolate, sumsByCell } from "./hierarchy.ts";
import { type Peak, peakOf } from "./peak.ts";
import { Roughness } from "./roughness.ts";

/** What is known of one monitor's error, without the monitor's `scale`, and kinematic. */
export interface CellErrors {
  /** Each cell's part, with its sign. */
  parts: Float64Array;
  /** In proportion to a bound on each part, which no chance cancellation within a cell makes small. */
  bounds: Float64Array;
  /** How much the monitor changes when a cell's walls move by a unit of length. */
  wallSensitivity: Float64Array;
  /** Of a `max` or `min` monitor: the enriched solution's own extreme. */
  peak?: Peak;
}

export class EnrichedFlow {
  readonly model: Model;
  readonly flow: FemFlow;
  /** The memory that its solve needs. */
  readonly bytes: number;
  private readonly factors: KernelFactors[] = [];

  /** Throws an InputError if its factors do not fit. */
  constructor(theCase: Case, mesh: Mesh, context: FlowContext) {
    const enriched: Case = { ...theCase, degree: theCase.degree + 1, initial: { kind: "state" }, solver: "direct" };
    const quiet = { ...context, note: () => {}, warn: () => {} };
    const solvers = directSolvers(context.memoryLimit, this.factors);
    this.model = new Model(enriched, wholeDomain(enriched, mesh, quiet), quiet, solvers);
    try {
      this.flow = new FemFlow(this.model);
    } catch (error) {
      this.model.release();
      throw error;
    }
    this.bytes = this.flow.evolution.choice.bytes;
  }

  /** Solves from the other model's solution, and finds where that one's errors come from. Pauses like a solve. */
  *estimate(
    coarse: Model,
    solution: Float64Array,
    monitors: readonly Monitor[],
  ): Generator<undefined, { errors: CellErrors[]; energy: Float64Array }> {
    const { model, flow } = this;
    const { space } = model;
    const { kernel } = space;
    const raised = interpolate(coarse.space, solution, space);
    const state = flow.evolution.completed();
    state.solution.view.set(raised);
    while (!flow.advance()) yield;
    const better = state.solution.view.slice();

    const [guess, out] = [kernel.doubles(raised), kernel.doubles(space.size)];
    // The outlets' pressures load the residual. The adjoint holds them fixed, which moves the indicators but not the estimate.
    model.outlets.couple(wholeProblem(model, 0, 0, { load: model.loads.total })).residual(guess, out);
    const residual = out.view.slice();
    const jacobian = wholeJacobian(model, state.solution);
    if (this.factors.length > 1) {
      // The solve has kept some scalars apart from the flow, and the adjoint couples them.
      this.factors[0] = new KernelFactors(wholeSystem(model));
      this.factors[0].assemble(jacobian);
      this.factors[0].factor("double");
      yield;
    }
    const roughness = new Roughness(model, better);
    const isGiven = givenUnknowns(model);
    const errors = solveAdjoints(model, flow.evolution.completed(), jacobian, this.factors[0], monitors).map(
      (adjoint, j) => {
        const { solution: z, sensitivity } = adjoint;
        // The residual is orthogonal to the coarse space, so only the rest of the adjoint counts.
        const lowered = interpolate(coarse.space, interpolate(space, z, coarse.space), space);
        const nodal = z.map((_, i) =>
          isGiven[i] ? sensitivity[i] * (better[i] - raised[i]) : residual[i] * (lowered[i] - z[i]),
        );
        return {
          parts: sumsByCell(space, nodal),
          bounds: roughness.weightedBy(z),
          wallSensitivity: wallSensitivity(model, adjoint, better),
          peak: peakOf(model, flow.evolution.completed(), monitors[j]),
        };
      },
    );
    const energy = roughness.energy();
    const total = sum(energy);
    return { errors, energy: energy.map((part) => (total > 0 ? part / total : 1 / energy.length)) };
  }
}

import type { Convection } from "../case/case.ts";
import type { Term } from "../kernel/form.ts";
import type { Doubles } from "../kernel/kernel.ts";
import type { ImplicitStep } from "../time/bdf.ts";
import type { SplitProblem } from "../time/projection.ts";
import type { Unknowns } from "./boundary/constraints.ts";
import { openParts } from "./boundary/parts.ts";
import { tractionsAt } from "./boundary/tractions.ts";
import type { Model } from "./model.ts";
import type { DefiniteSolver } from "./solve/choice.ts";
import type { Newton } from "./solve/newton.ts";
import { timed } from "./solve/timed.ts";
import { forEachFacetNode } from "./space/facets.ts";
import { INCOMPRESSIBILITY, PRESSURE_LAPLACIAN, PRESSURE_MASS } from "./space/pressure-terms.ts";
import { StepProblem } from "./step-problem.ts";

/** The parts of a projection step. Its vectors have the potential after the pressure. */
export class FemSplitProblem extends StepProblem implements SplitProblem<Doubles> {
  private readonly laplacian: DefiniteSolver;
  private mass?: DefiniteSolver;
  private readonly defect: Doubles;
  private readonly lifted: Doubles;
  /** Revision 1 adds δp to ψ instead. It then comes back in the next step, scaled by the ratio of their lengths. */
  private readonly liftsFirst: boolean;

  constructor(model: Model, velocitySolver: Newton, convection: Convection) {
    super(model, velocitySolver, convection);
    const { kernel, size } = model.space;
    this.laplacian = this.factorOnce("potential", PRESSURE_LAPLACIAN);
    this.defect = kernel.doubles(size);
    this.lifted = kernel.doubles(size);
    this.liftsFirst = model.theCase.revision >= 2;
  }

  /** The solvers take vectors without the potential. */
  override solve(step: ImplicitStep<Doubles>): string | undefined {
    this.model.space.kernel.combine(this.defect, [1], [step.solution]);
    const failure = super.solve({ ...step, solution: this.defect });
    step.solution.view.set(this.defect.view);
    return failure;
  }

  followOpenPressure(from: number, to: number): void {
    const { space, loads, constraints } = this.model;
    if (!loads.usesTime || constraints.isClosed) return;
    const { defect, lifted } = this;
    for (const vector of [defect, lifted]) space.kernel.combine(vector, [], []);
    this.liftOpenPressure(from, to);
    space.cells.addResidual(defect, { terms: [PRESSURE_LAPLACIAN], state: lifted });
    this.correct(this.laplacian);
    space.kernel.combine(lifted, [1, 1], [defect, lifted]);
  }

  solvePotential(solution: Doubles, massCoefficient: number): void {
    const { kernel, layout, size } = this.model.space;
    this.weakDivergence(solution);
    this.correct(this.laplacian);
    if (!this.liftsFirst) kernel.combine(this.defect, [1, 1 / massCoefficient], [this.defect, this.lifted]);
    solution.view.set(this.defect.view.subarray(layout.pressure.offset, layout.pressure.end), size);
  }

  incrementPressure(out: Doubles, previous: Doubles, weight: number, source: Doubles): void {
    const { layout, size } = this.model.space;
    const { offset, end } = layout.pressure;
    const [to, from, lifted, potential] = [out.view, previous.view, this.lifted.view, source.view.subarray(size)];
    for (let i = offset; i < end; i++)
      to[i] = from[i] + (this.liftsFirst ? lifted[i] : 0) + weight * potential[i - offset];
  }

  addRotationalTerm(solution: Doubles): void {
    const { space, constraints, theCase } = this.model;
    this.mass ??= this.factorOnce("pressure", PRESSURE_MASS);
    this.weakDivergence(solution);
    this.correct(this.mass);
    // With an open boundary ‖∇·u‖² can reach d ‖∇u‖², and stability needs a share below 2/d.
    const weight = theCase.viscosity * (constraints.isClosed ? 1 : 0.5);
    const [entries, change] = [solution.view, this.defect.view];
    for (let i = space.layout.pressure.offset; i < space.layout.pressure.end; i++) entries[i] += weight * change[i];
  }

  /** defect = (∇·u, q) */
  private weakDivergence(solution: Doubles): void {
    const { kernel, cells } = this.model.space;
    kernel.combine(this.defect, [], []);
    cells.addResidual(this.defect, { terms: [INCOMPRESSIBILITY], state: solution });
    kernel.combine(this.defect, [-1], [this.defect]);
  }

  private liftOpenPressure(from: number, to: number): void {
    const { space, boundaries, loads } = this.model;
    const { dimension } = space;
    const known = [from, to].map((time) => ({ time, pressure: loads.knownPressure(time) }));
    for (const { condition, facets } of openParts(boundaries.parts)) {
      const [nodes, positions, normals]: number[][] = [[], [], []];
      forEachFacetNode(space, space.pressureBasis, facets, ({ cell, position }, local, normal) => {
        nodes.push(space.velocity.count + space.pressureNodeOf(cell, local));
        positions.push(...position.subarray(0, dimension));
        normals.push(...normal);
      });
      const points = { condition, positions: Float64Array.from(positions), normals: Float64Array.from(normals) };
      const [before, after] = known.map(
        ({ time, pressure }) => tractionsAt(points, dimension, time, pressure).tractions,
      );
      const changes = new Map<number, number>();
      nodes.forEach((node, point) => {
        let change = 0;
        for (let i = point * dimension; i < (point + 1) * dimension; i++) change -= (after[i] - before[i]) * normals[i];
        changes.set(node, change);
      });
      space.halo.merge(changes);
      for (const [node, value] of changes)
        this.lifted.view[space.layout.pressure.offset + node - space.velocity.count] = value;
    }
  }

  private correct(factors: DefiniteSolver): void {
    this.model.work.solves++;
    timed(this.model.work, "solves", () => factors.correct(this.defect, this.defect));
  }

  /** These matrices are positive definite, small and constant, so one solve in double precision is enough. */
  private factorOnce(unknowns: Unknowns, term: Term): DefiniteSolver {
    const system = this.model.constraints.system(unknowns);
    const factors = this.model.solvers.definite(system);
    factors.assemble({ terms: [term] });
    timed(this.model.work, "factorizations", () => factors.factor("double"));
    return factors;
  }
}

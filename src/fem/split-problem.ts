import type { Convection } from "../case/case.ts";
import { type Form, KernelFactors } from "../kernel/fem.ts";
import type { Doubles } from "../kernel/kernel.ts";
import { dot } from "../numerics/dense.ts";
import type { ImplicitStep } from "../time/bdf.ts";
import type { SplitProblem } from "../time/projection.ts";
import type { Unknowns } from "./boundary/constraints.ts";
import { givenTraction } from "./boundary/loads.ts";
import type { Model } from "./model.ts";
import { type EquationSolver, timed } from "./solve/equation.ts";
import { forEachFacetNode } from "./space/facets.ts";
import { StepProblem } from "./step-problem.ts";
import type { DefiniteSolver } from "./subdomain.ts";

const LAPLACIAN: Form = { pressureStiffness: 1 };

/** The parts of a projection step. Its vectors have the potential after the pressure. */
export class FemSplitProblem extends StepProblem implements SplitProblem<Doubles> {
  private readonly laplacian: DefiniteSolver;
  private mass?: DefiniteSolver;
  private readonly defect: Doubles;
  private readonly lifted: Doubles;

  constructor(model: Model, velocitySolver: EquationSolver, convection: Convection) {
    super(model, velocitySolver, convection);
    const { kernel, size } = model.space;
    this.laplacian = this.factorOnce("potential", LAPLACIAN);
    this.defect = kernel.doubles(size);
    this.lifted = kernel.doubles(size);
  }

  /** The solvers take vectors without the potential. */
  override solve(step: ImplicitStep<Doubles>): string | undefined {
    this.model.space.kernel.combine(this.defect, [1], [step.solution]);
    const failure = super.solve({ ...step, solution: this.defect });
    step.solution.view.set(this.defect.view);
    return failure;
  }

  solvePotential(solution: Doubles, shift: number, from: number, to: number): string | undefined {
    const { space, loads } = this.model;
    const { defect, lifted } = this;
    this.weakDivergence(solution);
    if (loads.usesTime) {
      this.liftOpenPressure(shift, from, to);
      space.cells.addForm(defect, { form: LAPLACIAN }, lifted);
    }
    this.correct(this.laplacian);
    space.kernel.combine(defect, [1, 1], [defect, lifted]);
    solution.view.set(defect.view.subarray(space.pressureStart), space.size);
    return undefined;
  }

  incrementPressure(out: Doubles, previous: Doubles, weight: number, source: Doubles): void {
    const { pressureStart, size } = this.model.space;
    const [to, from, potential] = [out.view, previous.view, source.view.subarray(size)];
    for (let i = pressureStart; i < size; i++) to[i] = from[i] + weight * potential[i - pressureStart];
  }

  addRotationalTerm(solution: Doubles): void {
    const { space, constraints, theCase } = this.model;
    this.mass ??= this.factorOnce("pressure", { pressureMass: 1 });
    this.weakDivergence(solution);
    this.correct(this.mass);
    // With an open boundary ‖∇·u‖² can reach d ‖∇u‖², and stability needs a share below 2/d.
    const weight = theCase.viscosity * (constraints.isClosed ? 1 : 0.5);
    const [entries, change] = [solution.view, this.defect.view];
    for (let i = space.pressureStart; i < space.size; i++) entries[i] += weight * change[i];
  }

  /** defect = (∇·u, q) */
  private weakDivergence(solution: Doubles): void {
    const { kernel, cells } = this.model.space;
    kernel.combine(this.defect, [], []);
    cells.addForm(this.defect, { form: {} }, solution);
    kernel.combine(this.defect, [-1], [this.defect]);
  }

  private liftOpenPressure(shift: number, from: number, to: number): void {
    const { space, boundaries } = this.model;
    for (const { entry, facets } of boundaries.parts) {
      const { condition } = entry;
      if (condition.kind !== "open") continue;
      const bySite = new Map<number, number>();
      forEachFacetNode(space, space.pressureBasis, facets, ({ cell, position }, local, normal) => {
        const pressure = (time: number): number => -dot(givenTraction(condition, position, normal, time), normal);
        bySite.set(space.velocity.count + space.pressureNodeOf(cell, local), (pressure(to) - pressure(from)) / shift);
      });
      space.subdomain?.merge(bySite);
      for (const [site, value] of bySite) this.lifted.view[space.pressureStart + site - space.velocity.count] = value;
    }
  }

  private correct(factors: DefiniteSolver): void {
    this.model.work.solves++;
    timed(this.model.work, "solves", () => factors.correct(this.defect, this.defect));
  }

  /** These matrices are positive definite, small and constant, so one solve in double precision is enough. */
  private factorOnce(unknowns: Unknowns, form: Form): DefiniteSolver {
    const system = this.model.constraints.system(unknowns);
    const factors = this.model.space.subdomain?.definiteSolver(system) ?? new KernelFactors(system);
    factors.assemble({ form });
    timed(this.model.work, "factorizations", () => factors.factor(true));
    return factors;
  }
}

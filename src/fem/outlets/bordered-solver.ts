import type { Doubles } from "../../kernel/kernel.ts";
import { solveDense } from "../../numerics/dense.ts";
import type { Snapshot } from "../../time/snapshot.ts";
import type {
  Correction,
  Estimate,
  Linearization,
  LinearSolver,
  SolverSetting,
  StepLimits,
} from "../solve/linear-solver.ts";
import { type Failure, finish } from "../solve/problem.ts";
import type { Outlet } from "./outlet.ts";
import type { BorderedForm, Outlets } from "./outlets.ts";

/** How closely an iterative solver finds a response. Newton's method makes up for the rest. */
const RESPONSE_ERROR = 1e-3;
/** It finds them anew when the mass coefficient has moved by this fraction. */
const STALE_MASS = 0.03;
/** A correction's error is kept below this fraction of the flow's speed, however large its pressures are. */
const LARGEST_ERROR = 0.01;
const MOST_REFINEMENTS = 6;

interface Responses {
  massCoefficient: number;
  /** For each free outlet, the change of a solution when its pressure rises by 1. */
  vectors: Doubles[];
  /** [free outlet][outlet]: the fluxes of those changes. */
  fluxes: number[][];
}

/** The two parts of a correction may nearly cancel, so the flow's solver gets none of a controlled step's shortcuts. */
function withAllDigits(linearization: Linearization): Linearization {
  return { ...linearization, isControlled: false };
}

/**
 * Solves for the flow and the outlets' pressures together, by block elimination: the flow's correction at fixed
 * pressures, plus the combination of responses that meets the outlets' equations. The matrix stays sparse.
 */
export class BorderedSolver implements LinearSolver {
  /** Those whose pressure is an unknown. The level takes the place of the first one's. */
  private readonly free: readonly Outlet[];
  private responses?: Responses;
  private defects: number[] = [];
  private estimate = 0;
  /** For an iterative solver, the residual that `begin` was given. */
  private kept?: Doubles;
  /** For a direct one, the result of `begin`. */
  private finished?: Correction;

  constructor(
    private readonly flow: LinearSolver,
    private readonly setting: SolverSetting,
    private readonly outlets: Outlets,
  ) {
    this.free = outlets.all.slice(Number(outlets.hasLevel));
  }

  get solvesWithOldJacobian(): boolean {
    return this.flow.solvesWithOldJacobian;
  }

  get setupCost(): number {
    return this.flow.setupCost + this.free.length * (this.solvesWithOldJacobian ? 1 : 20);
  }

  get stepLimits(): StepLimits {
    return this.flow.stepLimits;
  }

  setup(linearization: Linearization): boolean {
    this.forgetResponses();
    return this.flow.setup(withAllDigits(linearization));
  }

  begin(correction: Doubles, residual: Doubles, jacobian: BorderedForm): Estimate | Failure {
    const { space } = this.setting;
    this.finished = undefined;
    const entries = residual.view;
    this.defects = space.kernel.ranks.sums(this.outlets.all.map(({ pressureIndex }) => entries[pressureIndex]));
    entries.fill(0, space.layout.globalsOffset);
    if (!this.solvesWithOldJacobian) {
      this.kept ??= space.kernel.doubles(space.size);
      space.kernel.combine(this.kept, [1], [residual]);
    }
    const estimate = this.findResponses(jacobian) ?? this.flow.begin(correction, residual, jacobian);
    if (typeof estimate === "string") return estimate;
    this.estimate = estimate.norm;
    if (this.solvesWithOldJacobian) {
      const step = finish(this.eliminate(correction, residual, jacobian, 0));
      if (step === "stalled") return step;
      this.finished = step;
      return { norm: step.norm };
    }
    const alone = this.normOf(this.pressureChanges(jacobian, Array(this.defects.length).fill(0)));
    const { errorBound } = estimate;
    return { norm: estimate.norm + alone, errorBound: errorBound === undefined ? undefined : errorBound + alone };
  }

  /** The two parts of a correction may nearly cancel, and leave their errors. Defect correction then removes those. */
  *complete(
    correction: Doubles,
    residual: Doubles,
    jacobian: BorderedForm,
    target: number,
  ): Generator<void, Correction | "stalled"> {
    if (this.finished) return this.finished;
    const { space, norm, speed } = this.setting;
    const { kernel } = space;
    const largest = LARGEST_ERROR * speed() * Math.sqrt(space.volume) || target;
    let step = yield* this.eliminate(correction, residual, jacobian, Math.min(target, largest));
    for (let round = 0; step !== "stalled" && step.error > largest && round < MOST_REFINEMENTS; round++) {
      kernel.combine(residual, [1], [this.kept as Doubles]);
      space.cells.addTangent(residual, jacobian, correction);
      for (const outlet of this.free) outlet.addPressure(residual.view, correction.view[outlet.pressureIndex]);
      this.defects.fill(0);
      const more = kernel.doubles(space.size);
      const estimate = this.flow.begin(more, residual, jacobian);
      this.estimate = typeof estimate === "string" ? 0 : estimate.norm;
      const next: Correction | "stalled" = yield* this.eliminate(more, residual, jacobian, Math.min(target, largest));
      kernel.combine(correction, [1, 1], [correction, more]);
      kernel.release(more);
      step = next === "stalled" ? next : { norm: norm.of(correction), error: next.error, cost: step.cost + next.cost };
    }
    return step;
  }

  escalate(): boolean {
    return this.flow.escalate?.() ?? false;
  }

  save(): Snapshot {
    const { responses } = this;
    const vectors = responses?.vectors.map((vector) => ({ values: this.setting.space.export(vector) }));
    return { flow: this.flow.save(), massCoefficient: responses?.massCoefficient, vectors };
  }

  restore({ flow, massCoefficient, vectors }: Snapshot, linearization: Linearization): void {
    const { space } = this.setting;
    this.flow.restore(flow as Snapshot, withAllDigits(linearization));
    if (!vectors) return;
    const restored = (vectors as Snapshot[]).map(({ values }) => {
      const vector = space.kernel.doubles(space.size);
      space.import(vector, values as Float64Array);
      return vector;
    });
    this.adopt(massCoefficient as number, restored);
  }

  release(): void {
    this.forgetResponses();
    this.setting.space.kernel.release(this.kept);
    this.flow.release();
  }

  private *eliminate(
    correction: Doubles,
    residual: Doubles,
    jacobian: BorderedForm,
    target: number,
  ): Generator<void, Correction | "stalled"> {
    const { space, norm } = this.setting;
    const isBalanced = this.estimate === 0;
    const step = isBalanced ? { error: 0, cost: 0 } : yield* this.flow.complete(correction, residual, jacobian, target);
    if (step === "stalled") return step;
    correction.view.fill(0, isBalanced ? 0 : space.layout.globalsOffset);
    const changes = this.pressureChanges(jacobian, this.outlets.fluxes(correction));
    space.kernel.combine(correction, [1, ...changes], [correction, ...this.vectorsFor(changes)]);
    const added = this.solvesWithOldJacobian ? 0 : STALE_MASS * this.normOf(changes);
    return { norm: norm.of(correction), error: step.error + added, cost: step.cost };
  }

  private vectorsFor(changes: number[]): Doubles[] {
    return this.responses?.vectors.slice(0, changes.length) ?? [];
  }

  /** Of the response to some changes of the pressures. */
  private normOf(changes: number[]): number {
    const { space, norm } = this.setting;
    return Math.sqrt(space.kernel.squaredNorm(norm.metric, changes, this.vectorsFor(changes)));
  }

  /** Solves δP + level − resistance · (flux + Σ response's flux · δP) = defect, given the fluxes of a correction. */
  private pressureChanges({ outlets }: BorderedForm, fluxes: number[]): number[] {
    const { responses, free } = this;
    if (!outlets || !responses) return [];
    const { all, hasLevel } = this.outlets;
    const matrix = outlets.resistances.map((resistance, k) => [
      ...free.map((outlet, j) => Number(outlet === all[k]) - resistance * responses.fluxes[j][k]),
      ...(hasLevel ? [1] : []),
    ]);
    const right = outlets.resistances.map((resistance, k) => this.defects[k] + resistance * fluxes[k]);
    return solveDense(matrix, right).slice(0, free.length);
  }

  private findResponses(jacobian: BorderedForm): Failure | undefined {
    if (!jacobian.outlets) return undefined;
    const { massCoefficient } = jacobian.outlets;
    const isFresh = (old: number): boolean => Math.abs(old - massCoefficient) <= STALE_MASS * massCoefficient;
    if (this.responses && (this.solvesWithOldJacobian || isFresh(this.responses.massCoefficient))) return undefined;
    this.forgetResponses();
    const { kernel, size } = this.setting.space;
    const vectors = this.free.map(() => kernel.doubles(size));
    for (const [j, outlet] of this.free.entries()) {
      const failure = this.findResponse(vectors[j], outlet, jacobian);
      if (!failure) continue;
      kernel.release(...vectors);
      return failure;
    }
    this.adopt(massCoefficient, vectors);
    return undefined;
  }

  private findResponse(out: Doubles, outlet: Outlet, jacobian: BorderedForm): Failure | undefined {
    const { kernel, size, layout } = this.setting.space;
    const load = kernel.doubles(size);
    try {
      outlet.addPressure(load.view, 1);
      const estimate = this.flow.begin(out, load, jacobian);
      if (typeof estimate === "string") return estimate;
      if (finish(this.flow.complete(out, load, jacobian, RESPONSE_ERROR * estimate.norm)) === "stalled")
        return "stalled";
      out.view.fill(0, layout.globalsOffset)[outlet.pressureIndex] = 1;
      return undefined;
    } finally {
      kernel.release(load);
    }
  }

  private adopt(massCoefficient: number, vectors: Doubles[]): void {
    this.responses = { massCoefficient, vectors, fluxes: vectors.map((vector) => this.outlets.fluxes(vector)) };
  }

  private forgetResponses(): void {
    this.setting.space.kernel.release(...(this.responses?.vectors ?? []));
    this.responses = undefined;
  }
}

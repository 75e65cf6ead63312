import { areAlike } from "../../kernel/form.ts";
import type { Doubles } from "../../kernel/kernel.ts";
import type { Snapshot } from "../../time/snapshot.ts";
import type { Linearization, LinearSolver, SolverSetting } from "./linear-solver.ts";
import type { Parameters, Problem } from "./problem.ts";

/**
 * Past this ratio of the mass coefficients, an old Jacobian is not worth a try. A solver is tolerant as far as it can
 * rescale its factors, or if it only preconditions with them.
 */
const MASS_RATIO = { strict: 1.35, tolerant: 2.5 };
/** Nor is it once the velocity that convects in it has moved by this fraction. */
const STALE_DRIFT = 0.2;

/** The share of its iterations that a preconditioner wastes, by the logarithm of that ratio and by that fraction. */
const WASTE = { ofMassRatio: 0.7, ofDrift: 1, most: 0.7 };

const FRESH = { spent: 0, wasted: 0, solves: 0, recent: 0, rate: 1, massCoefficient: 0, drift: 0 };

/**
 * Keeps the Jacobian that a linear solver was set up with, and decides when it is too old. It counts work and never
 * seconds, so that a run repeats exactly.
 *
 * The mean cost of a step since the last set-up, with that set-up included, is least if the next one comes when a step
 * starts to cost more than that mean. A preconditioner that fitted badly from its first step shows no such rise, so it
 * is also renewed once the iterations that it is thought to have wasted would have paid for a new one.
 */
export class JacobianReuse {
  /** Absent until there is a Jacobian. `size` is the norm of the velocity that it was taken at. */
  current?: Linearization & { speed: number; size: number };
  private history = { ...FRESH };
  /** Copies of what the Jacobian depends on, from which a resumed run makes it again. */
  private readonly copies: { state?: Doubles; wind?: Doubles } = {};

  constructor(private readonly setting: SolverSetting) {}

  /** The distance between the velocity that the problem's Jacobian depends on and that of the current one. */
  drift(problem: Problem, x: Doubles): number {
    const { state, wind } = this.current?.jacobian ?? {};
    const [now, then] = [problem.wind ?? (problem.isNonlinear ? x : undefined), wind ?? state];
    if (!now) return 0;
    return then ? this.setting.space.norm([1, -1], [now, then]) : this.setting.space.norm([1], [now]);
  }

  isDue(problem: Problem, x: Doubles, drift: number, linear: LinearSolver, isControlled = false): boolean {
    const { setupCost, solvesWithOldJacobian } = linear;
    if (!this.current || (solvesWithOldJacobian && this.current.isControlled && !isControlled)) return true;
    // With explicit convection the wind changes only the automatic grad-div, and slow convergence shows when that matters.
    const isConstant = !problem.isNonlinear && (!problem.wind || problem.parameters.convection === "explicit");
    if (isConstant && areAlike(this.current.jacobian.terms, problem.linearize(x).terms)) return false;
    const ratio = problem.parameters.massCoefficient / this.current.parameters.massCoefficient;
    const tolerance = solvesWithOldJacobian ? (linear.rescalability?.(problem.parameters.massCoefficient) ?? 0) : 1;
    const most = MASS_RATIO.strict + tolerance * (MASS_RATIO.tolerant - MASS_RATIO.strict);
    if (!(ratio < most && ratio > 1 / most) || this.isTooFar(drift)) return true;
    const { spent, wasted, solves, recent } = this.history;
    return wasted > setupCost || recent * solves > spent + setupCost;
  }

  isTooFar(drift: number): boolean {
    const { length, volume } = this.setting.space;
    // In a short step inertia outweighs the convection, whatever the velocity.
    const inertia = (this.current?.parameters.massCoefficient ?? 0) * length * Math.sqrt(volume);
    return drift > STALE_DRIFT * ((this.current?.size ?? 0) + inertia / 10);
  }

  /** Takes the problem's Jacobian at x as the current one. */
  renew(problem: Problem, x: Doubles, isControlled = false): Linearization {
    const { kernel, size } = this.setting.space;
    const copy = (name: "state" | "wind", source?: Doubles): Doubles | undefined => {
      if (!source) return undefined;
      this.copies[name] ??= kernel.doubles(size);
      kernel.combine(this.copies[name], [1], [source]);
      return this.copies[name];
    };
    this.history = { ...FRESH };
    const vectors = { state: copy("state", problem.isNonlinear ? x : undefined), wind: copy("wind", problem.wind) };
    return this.adopt(problem.parameters, this.setting.speed(), isControlled, vectors);
  }

  /** The contraction to expect of a first iteration. It grows for as long as no second iteration confirms it. */
  expectRate(massCoefficient: number, drift: number): number {
    const { history } = this;
    const growth = Math.max(1.5, drift / history.drift || 0);
    const mismatch =
      massCoefficient === history.massCoefficient ? 0 : Math.abs(1 - history.massCoefficient / massCoefficient);
    this.observeRate(growth * history.rate + mismatch, massCoefficient, drift);
    return history.rate;
  }

  observeRate(rate: number, massCoefficient: number, drift: number): void {
    Object.assign(this.history, { massCoefficient, drift, rate: rate < 1 ? Math.max(rate, 1e-8) : 1 });
  }

  recordSolve(cost: number): void {
    const { history } = this;
    history.spent += cost;
    history.recent = history.solves++ === 0 ? cost : 0.7 * history.recent + 0.3 * cost;
  }

  /** For a preconditioner, with which a solve took `cost` iterations. */
  recordWaste(massCoefficient: number, drift: number, cost: number): void {
    if (!this.current) return;
    const ratio = massCoefficient / this.current.parameters.massCoefficient;
    const share = WASTE.ofMassRatio * Math.abs(Math.log(ratio)) + (WASTE.ofDrift * drift) / (this.current.size + drift);
    this.history.wasted += cost * Math.min(share || 0, WASTE.most);
  }

  save(): Snapshot | undefined {
    if (!this.current) return undefined;
    const { parameters, speed, isControlled, jacobian } = this.current;
    const [state, wind] = [jacobian.state, jacobian.wind].map((vector) => vector && this.setting.space.export(vector));
    return { parameters: { ...parameters }, speed, isControlled, state, wind, history: { ...this.history } };
  }

  restore(snapshot: Snapshot): Linearization {
    const { space } = this.setting;
    for (const name of ["state", "wind"] as const) {
      if (!snapshot[name]) continue;
      this.copies[name] = space.kernel.doubles(space.size);
      space.import(this.copies[name], snapshot[name] as Float64Array);
    }
    Object.assign(this.history, snapshot.history);
    return this.adopt(
      snapshot.parameters as unknown as Parameters,
      snapshot.speed as number,
      snapshot.isControlled === true,
      this.copies,
    );
  }

  release(): void {
    this.setting.space.kernel.release(this.copies.state, this.copies.wind);
  }

  private adopt(
    parameters: Parameters,
    speed: number,
    isControlled: boolean,
    { state, wind }: typeof this.copies,
  ): Linearization {
    const { space, norm, problemFor } = this.setting;
    const velocity = wind ?? state;
    // A linear problem's Jacobian reads no state, so any vector serves.
    const jacobian = problemFor(parameters, wind).linearize(state ?? norm.metric);
    norm.adaptTo(parameters.massCoefficient, speed);
    this.current = { jacobian, parameters, isControlled, speed, size: velocity ? space.norm([1], [velocity]) : 0 };
    return this.current;
  }
}

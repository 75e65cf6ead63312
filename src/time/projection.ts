import { Bdf, type BdfOptions, type ImplicitProblem } from "./bdf.ts";
import type { Attempt, VectorSpace } from "./scheme.ts";

/**
 * A vector holds the velocity ũ, the pressure p and a potential ψ, such that ũ − ∇ψ is free of divergence.
 * `solve` finds ũ alone, and takes the pressure as given.
 */
export interface SplitProblem<V> extends ImplicitProblem<V> {
  /** Finds the harmonic pressure δp that, on the open boundaries, is the change of the given one between two times. */
  followOpenPressure(from: number, to: number): void;
  /** (∇ψ, ∇q) = −(∇·ũ, q), with ψ = 0 on open boundaries. */
  solvePotential(solution: V, massCoefficient: number): void;
  /** p(out) = p(previous) + δp + weight · ψ(source) */
  incrementPressure(out: V, previous: V, weight: number, source: V): void;
  /** p −= ν ∇·ũ */
  addRotationalTerm(solution: V): void;
}

/**
 * Incremental projection (de Frutos, García-Archilla and Novo), and at order 2 its rotational form.
 *
 * The projected velocities never appear: their gradient parts join the pressure of the momentum equation, which on
 * equal steps at order 1 is the paper's 2pⁿ − pⁿ⁻¹.
 */
export class Projection<V> extends Bdf<V> {
  constructor(
    space: VectorSpace<V>,
    private readonly split: SplitProblem<V>,
    options: BdfOptions,
    private readonly rotational: boolean,
    /** For jumps in the data, since an incremental pressure would keep their impulse. */
    private readonly coupled: ImplicitProblem<V>,
  ) {
    super(space, split, options);
  }

  override attempt(attempt: Attempt<V>): string | undefined {
    const step = this.prepare(attempt);
    if (attempt.crossesJump) return this.coupled.solve(step);
    const { solution, massCoefficient } = step;
    const [previous] = attempt.history;
    this.split.followOpenPressure(previous.time, step.time);
    this.split.incrementPressure(solution, previous.vector, -1, step.historyTerm);
    const failure = this.split.solve(step);
    if (failure) return failure;
    this.split.solvePotential(solution, massCoefficient);
    this.split.incrementPressure(solution, previous.vector, massCoefficient, solution);
    if (this.rotational) this.split.addRotationalTerm(solution);
    return undefined;
  }
}

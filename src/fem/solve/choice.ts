// Which solver a run gets, and whether it fits in memory.

import type { Case } from "../../case/case.ts";
import { InputError } from "../../errors.ts";
import type { FlowContext } from "../../flow/flow.ts";
import { KernelFactors, type KernelSystem } from "../../kernel/fem.ts";
import { type IterativeBytes, KernelKrylov } from "../../kernel/krylov.ts";
import { grouped } from "../../numerics/grouped.ts";
import {
  BYTES_FOR_AN_UNKNOWN,
  iterativeGain,
  krylovBytes,
  leastSolverBytes,
  type MeshSize,
  predictFill,
  projectionBytes,
  roughUnknowns,
} from "./costs.ts";
import { ExtrapolatedGuess } from "./extrapolated-guess.ts";
import { WithFallback } from "./fallback.ts";
import { CYCLE, GmresSolver } from "./gmres-solver.ts";
import type { SolverSetting } from "./linear-solver.ts";
import { type Factorization, LuSolver } from "./lu-solver.ts";
import { Newton } from "./newton.ts";
import { timed } from "./timed.ts";

export interface Choice {
  name: "direct" | "iterative";
  solver: Newton;
  /** The memory of the whole run. */
  bytes: number;
  /** What it adds to a run that has another solver already. */
  addedBytes: number;
}

/** For a symmetric positive definite matrix. */
export type DefiniteSolver = Pick<Factorization, "assemble" | "factor" | "correct">;

/** Where a model's solvers come from: the kernel's own, or PETSc's on several ranks. */
export interface Solvers {
  choose(setting: SolverSetting): Choice;
  definite(system: KernelSystem): DefiniteSolver;
}

/** Up to these numbers of unknowns, in 2D and 3D, the direct solver is the obvious one. */
const SMALL = [500_000, 30_000];
/** The direct solver is the more robust, so the other must be expected to be this much faster. */
const LEAST_GAIN = 1.2;
/** `auto` leaves the rest of the memory to the system and to factors in double precision. */
const DIRECT_FRACTION = 0.7;

/** The projection scheme chooses a second time, for its initial state. */
const announced = new WeakMap<object, Choice["name"]>();

type Room = Pick<FlowContext, "memoryLimit">;

const gigabytes = (bytes: number): string => `${Number((bytes / 1e9).toPrecision(2))} GB`;

function refusal(bytes: number, theCase: Case, { memoryLimit }: Room): InputError {
  const other = theCase.solver === "direct" ? "`solver: iterative`, " : "";
  return new InputError({
    file: theCase.file,
    key: "mesh",
    message:
      `the run needs about ${gigabytes(bytes)} of memory, and ${gigabytes(memoryLimit)} are available. ` +
      `Use ${other}a coarser mesh or a lower degree.`,
  });
}

export function requireRoom(theCase: Case, mesh: MeshSize, context: Room): void {
  const { degree, solver } = theCase;
  const least = leastSolverBytes(solver === "auto" ? "iterative" : solver, mesh.dimension, degree);
  const bytes = roughUnknowns(mesh, degree) * (BYTES_FOR_AN_UNKNOWN + least);
  if (bytes > context.memoryLimit) throw refusal(bytes, theCase, context);
}

/** Counts the memory of the run's other solvers too, and refuses the run if they do not fit together. */
export function withOthers(
  choice: Choice,
  others: readonly Choice[],
  { theCase, context }: { theCase: Case; context: FlowContext },
): Choice {
  const bytes = others.reduce((sum, { addedBytes }) => sum + addedBytes, choice.bytes);
  if (context.kernel.ranks.any(bytes > context.memoryLimit)) throw refusal(bytes, theCase, context);
  return { ...choice, bytes };
}

export function serialSolvers(theCase: Case, context: FlowContext): Solvers {
  return {
    choose: (setting) => new Chooser(setting, theCase, context).choose(),
    definite: (system) => new KernelFactors(system),
  };
}

class Chooser {
  private readonly baseBytes: number;
  private readonly isSmall: boolean;
  private predicted?: ReturnType<typeof predictFill>;

  constructor(
    private readonly setting: SolverSetting,
    private readonly theCase: Case,
    private readonly context: FlowContext,
  ) {
    const { size, dimension } = setting.space;
    const isSplit = theCase.time.kind !== "steady" && theCase.time.scheme === "projection";
    this.baseBytes = size * BYTES_FOR_AN_UNKNOWN + (isSplit ? projectionBytes(setting.space, this.fill.pressure) : 0);
    this.isSmall = size <= SMALL[dimension - 2];
  }

  choose(): Choice {
    const { theCase, context } = this;
    if (theCase.solver === "auto") return this.auto();
    if (theCase.solver === "iterative") return this.iterative();
    const direct = this.direct(context.memoryLimit);
    if (typeof direct === "number") throw refusal(direct, theCase, context);
    return direct;
  }

  private auto(): Choice {
    const gain = this.isSmall ? 0 : iterativeGain(this.setting.space, this.theCase, this.fill.coupled);
    if (gain > LEAST_GAIN) {
      return this.announce(this.iterative(), `it should be about ${Number(gain.toPrecision(1))} times faster`);
    }
    const direct = this.direct(DIRECT_FRACTION * this.context.memoryLimit);
    if (typeof direct !== "number") {
      return this.isSmall
        ? direct
        : this.announce(direct, "it fits, and the iterative one would gain little or nothing");
    }
    return this.announce(this.iterative(), `the direct one would need about ${gigabytes(direct)}`);
  }

  /** Or the bytes that it would need, if they are more than `room`. */
  private direct(room: number): Choice | number {
    const lu = this.lu(room);
    return typeof lu === "number"
      ? lu
      : {
          name: "direct",
          solver: new Newton(this.setting, lu.solver),
          bytes: lu.bytes,
          addedBytes: lu.bytes - this.baseBytes,
        };
  }

  private lu(room: number): { solver: LuSolver; bytes: number } | number {
    const { setting, baseBytes } = this;
    const { size, dimension, degree } = setting.space;
    // Even the pattern of a matrix that is far too large is not built.
    const least = baseBytes + size * leastSolverBytes("direct", dimension, degree);
    const predicted = least + (this.isSmall ? 0 : 4 * this.fill.coupled.entries);
    if (least > room || predicted > 1.5 * room) return predicted;
    const factors = timed(setting.work, "ordering", () => new KernelFactors(setting.system));
    const bytes = baseBytes + factors.bytes("single");
    if (bytes <= room) return { solver: new LuSolver(setting, factors), bytes };
    factors.release();
    return bytes;
  }

  private iterative(): Choice {
    const { setting, theCase, context } = this;
    const { size } = setting.space;
    const gmres = new GmresSolver(setting, KernelKrylov);
    const { preconditioner } = gmres;
    const sizes = (twoLevels: boolean): IterativeBytes =>
      gmres.gmres.bytes(
        setting.space.layout.fields.map(() => twoLevels),
        true,
      );
    const need = (twoLevels: boolean, cycleLength: number): number => {
      const { held, passing, jacobian } = sizes(twoLevels);
      return this.baseBytes + held + Math.max(passing, jacobian + krylovBytes(size, cycleLength));
    };
    const fits = (twoLevels: boolean, cycleLength: number): boolean =>
      need(twoLevels, cycleLength) <= context.memoryLimit;
    if (!fits(false, CYCLE.least)) throw refusal(need(false, CYCLE.least), theCase, context);

    const isSteady = theCase.time.kind === "steady" || ["steady", "stokes"].includes(theCase.initial.kind);
    const massCoefficient = isSteady ? 0 : 1 / longestStep(theCase);
    const twoLevels = preconditioner.wantsTwoLevels(massCoefficient)[0] && fits(true, CYCLE.least);
    preconditioner.mayUseTwoLevels = twoLevels;
    let cycleLength = isSteady || this.isSmall ? CYCLE.steady : CYCLE.unsteady;
    while (!fits(twoLevels, cycleLength)) cycleLength--;
    gmres.cycleLength = cycleLength;
    const linear = new WithFallback(gmres, () => this.fallBack());
    const solver = new Newton(setting, linear, new ExtrapolatedGuess(setting.space));
    // A second solver is a scalar's, whose cycles are short and whose Jacobian keeps no coefficients.
    const addedBytes = sizes(twoLevels).held + krylovBytes(size, CYCLE.least);
    return { name: "iterative", solver, bytes: need(twoLevels, cycleLength), addedBytes };
  }

  private fallBack(): LuSolver | undefined {
    const direct = this.lu(this.context.memoryLimit);
    if (typeof direct === "number") return undefined;
    this.context.note(
      `The iterative solver stalled, so the direct one takes over, in about ${gigabytes(direct.bytes)}.`,
    );
    return direct.solver;
  }

  private get fill(): ReturnType<typeof predictFill> {
    this.predicted ??= timed(this.setting.work, "ordering", () => predictFill(this.setting.space));
    return this.predicted;
  }

  private announce(choice: Choice, reason: string): Choice {
    const { space } = this.setting;
    if (announced.get(space) === choice.name) return choice;
    announced.set(space, choice.name);
    this.context.note(`Chose the ${choice.name} solver for ${grouped(space.size)} unknowns: ${reason}.`);
    return choice;
  }
}

/** Infinite where it is not known before the run. */
function longestStep({ time }: Case): number {
  if (time.kind === "steady" || time.steps.kind === "list") return Number.POSITIVE_INFINITY;
  return time.steps.kind === "fixed" ? time.steps.step : (time.steps.maxStep ?? Number.POSITIVE_INFINITY);
}

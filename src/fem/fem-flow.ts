import { SolverError } from "../errors.ts";
import { fieldBoundaries } from "../flow/boundaries.ts";
import type { Diagnostics, Reynolds } from "../flow/diagnostics.ts";
import type { Fields, MeshFields, PointValues } from "../flow/fields.ts";
import type { Errors, FieldOptions, Flow, Work } from "../flow/flow.ts";
import { type Eigenmodes, uncheckedStability } from "../flow/stability.ts";
import { regionNumbers } from "../mesh/regions.ts";
import type { Snapshot } from "../time/snapshot.ts";
import type { Progress } from "../time/stepper.ts";
import { isFailureOfFlow } from "./diagnostics/advice.ts";
import { Assessor } from "./diagnostics/assessor.ts";
import { expectedReynolds } from "./diagnostics/expected-reynolds.ts";
import { type Evolution, SteadyEvolution, UnsteadyEvolution } from "./evolution.ts";
import { FemExtracts } from "./extracts/extracts.ts";
import { ExactErrors } from "./measure/exact-errors.ts";
import { Monitors } from "./measure/monitors.ts";
import { NodalFields } from "./measure/nodal-fields.ts";
import { Probes } from "./measure/probes.ts";
import type { Model } from "./model.ts";
import { timed } from "./solve/timed.ts";
import { Layout } from "./space/layout.ts";
import { Sampler } from "./space/sampler.ts";
import type { AnalysedEvolution } from "./stability/analysed-evolution.ts";
import { globalsOf } from "./transfer.ts";
import { scalarErrors } from "./transport/scalar-errors.ts";

/** So that a fault in `exact` shows before the run, and not after it. */
function requireFiniteExact({ space, theCase: { exact, time } }: Model): void {
  if (!exact) return;
  const { dimension, mesh } = space;
  const sampler = new Sampler(space, [Array(dimension + 1).fill(1 / (dimension + 1))]);
  const centres = new Float64Array(mesh.cellCount * dimension);
  for (let cell = 0; cell < mesh.cellCount; cell++) sampler.writePositions(cell, centres, cell * dimension);
  const values = new Float64Array(mesh.cellCount);
  for (const field of [...exact.velocity, exact.pressure]) {
    field?.fill(values, centres, dimension, time.kind === "steady" ? 0 : time.end);
  }
}

function evolutionOf(model: Model, Analysed?: typeof AnalysedEvolution): Evolution {
  const { time, stability } = model.theCase;
  if (time.kind === "unsteady") return new UnsteadyEvolution(model, time);
  return stability && Analysed ? new Analysed(model, stability) : new SteadyEvolution(model);
}

export class FemFlow implements Flow {
  readonly evolution: Evolution;
  readonly extracts: FemExtracts;
  private readonly probes: Probes;
  private readonly monitors: Monitors;
  private readonly assessor: Assessor;
  private lazyFields?: NodalFields;
  private labels?: Pick<MeshFields, "boundaries" | "boundaryNumbers" | "regionNumbers">;
  private exactErrors?: ExactErrors;
  private readings: number[] = [];

  /** Without `Analysed` the case's `stability` is left out. Few runs need its code, so the caller loads it. */
  constructor(
    private readonly model: Model,
    Analysed?: typeof AnalysedEvolution,
  ) {
    requireFiniteExact(model);
    this.probes = new Probes(model.space);
    this.monitors = new Monitors(model, this.probes, () => this.evolution.gEnergy());
    this.evolution = evolutionOf(model, Analysed);
    this.extracts = new FemExtracts(model, this.evolution, this.probes, () => this.nodalFields);
    this.assessor = new Assessor(model, this.evolution);
  }

  get dimension(): 2 | 3 {
    return this.model.space.dimension;
  }

  get unknowns(): number {
    const { space, subdomain } = this.model;
    return new Layout(space.dimension, subdomain.whole.nodeCount, subdomain.whole.pressureCount, space.layout.extras)
      .size;
  }

  get identity(): Record<string, string | number> {
    const { space, theCase, subdomain } = this.model;
    const { identity: mesh, refinedInParts } = subdomain.whole;
    const identity = { degree: space.degree, mesh, ...(refinedInParts && { refinedInParts }) };
    const { time } = theCase;
    if (time.kind === "steady") return { ...identity, scheme: "steady" };
    const steps = time.steps.kind === "fixed" ? time.steps.step : time.steps.kind;
    return { ...identity, scheme: time.scheme, order: time.order, steps };
  }

  get progress(): Progress {
    return this.evolution.progress;
  }

  get started(): boolean {
    return this.evolution.started;
  }

  advance(): boolean {
    if (!this.advanceOrExplain()) return false;
    this.readings = timed(this.model.work, "monitors", () => this.monitors.read(this.evolution.completed()));
    this.assessor.observe();
    const { theCase, context } = this.model;
    const remark = theCase.time.kind === "steady" && !theCase.stability && uncheckedStability(this.diagnostics());
    if (remark) context.note(remark);
    const averages = this.extracts.timeAverages;
    if (averages) timed(this.model.work, "averages", () => averages.extendTo(this.progress.time));
    return true;
  }

  measure(): number[] {
    return [...this.readings];
  }

  fields(time?: number, options?: FieldOptions): Fields {
    const { space, boundaries, subdomain } = this.model;
    this.labels ??= {
      boundaries: fieldBoundaries(space.mesh, boundaries),
      boundaryNumbers: this.nodalFields.boundaryNumbers(subdomain.numbered),
      regionNumbers: regionNumbers(space.mesh),
    };
    const labels = options?.readsOnly ? this.labels : structuredClone(this.labels);
    const fields = { ...this.nodalFields.of(this.evolution.stateAt(time), options), ...labels };
    return options?.wallShear ? { ...fields, wallShear: this.extracts.wallShear(time) } : fields;
  }

  globals(): Record<string, number> {
    return globalsOf(this.model, this.evolution.stateAt().solution);
  }

  evaluate(point: readonly number[]): PointValues {
    return this.probes.at(point)(this.evolution.stateAt());
  }

  errors(): Errors | undefined {
    const { space, theCase, constraints } = this.model;
    if (!theCase.exact) return undefined;
    this.exactErrors ??= new ExactErrors(space, theCase.exact, constraints.isClosed);
    const state = this.evolution.stateAt();
    const { scalars } = theCase.exact;
    return {
      ...this.exactErrors.of(state),
      ...(scalars && scalarErrors(space, scalars, state.solution.view, state.time)),
    };
  }

  diagnostics(): Diagnostics | undefined {
    return this.assessor.diagnostics();
  }

  verdicts(): string[] {
    return [...this.assessor.warnings(), ...(this.eigenmodes()?.warnings ?? [])];
  }

  eigenmodes(): Eigenmodes | undefined {
    return this.evolution.eigenmodes?.();
  }

  work(): Work {
    return structuredClone(this.model.work);
  }

  save(): Snapshot {
    const { factorizations, solves, iterations } = this.model.work;
    const work = { factorizations, solves, iterations };
    return {
      ...this.evolution.save(),
      readings: this.measure(),
      work,
      diagnostics: this.assessor.save(),
      averages: this.extracts.timeAverages?.save(),
    };
  }

  restore(snapshot: Snapshot): void {
    this.evolution.restore(snapshot);
    this.readings = snapshot.readings as number[];
    Object.assign(this.model.work, snapshot.work);
    this.assessor.restore(snapshot.diagnostics as Snapshot | undefined);
    this.extracts.timeAverages?.restore(snapshot.averages as Snapshot | undefined, this.progress.time);
  }

  private get nodalFields(): NodalFields {
    this.lazyFields ??= new NodalFields(this.model.space);
    return this.lazyFields;
  }

  private advanceOrExplain(): boolean {
    const setting = this.model.transport?.setting;
    try {
      const isComplete = this.evolution.advance();
      if (isComplete && setting) setting.fault = undefined;
      return isComplete;
    } catch (error) {
      // A coefficient without a valid value is the cause of whatever failure it led to.
      if (error instanceof SolverError && setting?.fault) throw setting.fault;
      if (!(error instanceof SolverError && isFailureOfFlow(error.message))) throw error;
      throw new SolverError(this.assessor.explain(error.message), { cause: error });
    }
  }
}

export async function flowOf(model: Model): Promise<FemFlow> {
  if (!model.theCase.stability) return new FemFlow(model);
  return new FemFlow(model, (await import("./stability/analysed-evolution.ts")).AnalysedEvolution);
}

export interface FemPlan {
  unknowns: number;
  bytes: number;
  solver: string;
  expected?: Reynolds;
}

/** Everything short of solving. */
export async function planFem(model: Model): Promise<FemPlan> {
  const flow = await flowOf(model);
  const { bytes, name } = flow.evolution.choice;
  return { unknowns: flow.unknowns, bytes, solver: name, expected: expectedReynolds(model) };
}

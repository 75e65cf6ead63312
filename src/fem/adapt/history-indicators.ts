// Where the monitors of an unsteady run get their errors, gathered at some of its steps.
//
// The true adjoint would run backwards through the whole history. In its place each sample solves the steady adjoint
// about the flow of that moment, with the influence of earlier times fading at a fixed rate.
import type { Monitor } from "../../case/case.ts";
import { KernelFactors } from "../../kernel/fem.ts";
import type { Snapshot } from "../../time/snapshot.ts";
import { monitoredBodies, referenceLength } from "../diagnostics/places.ts";
import { wholeJacobian, wholeSystem } from "../linearization.ts";
import type { State } from "../measure/state.ts";
import type { Model } from "../model.ts";
import { timed } from "../solve/timed.ts";
import { solveAdjoints, wallSensitivity } from "./adjoints.ts";
import { Roughness } from "./roughness.ts";

const SAMPLES = 11;
/** The rate of fading, in units of speed / length. It is above the growth rates of wakes, whose adjoints stay bounded. */
const FADING = 0.15;

export class HistoryIndicators {
  /** For each monitor, a bound on each cell's part of its error. Only the proportions mean anything. */
  weighted: Float64Array[];
  /** The same for the error in the energy norm. */
  energy: Float64Array;
  /** For each monitor, the largest so far. */
  wallSensitivity: Float64Array[];
  private taken = 0;
  private readonly factors?: KernelFactors;
  private readonly length: number;

  /** If `room` bytes do not hold a second set of factors, the energy norm stands for every monitor. */
  constructor(
    private readonly model: Model,
    private readonly monitors: readonly Monitor[],
    room: number,
  ) {
    const { space } = model;
    this.energy = new Float64Array(space.mesh.cellCount);
    this.weighted = monitors.map(() => this.energy.slice());
    this.wallSensitivity = [...this.weighted];
    this.length = referenceLength(model, monitoredBodies(model));
    if (room <= 0) return;
    const factors = timed(model.work, "ordering", () => new KernelFactors(wholeSystem(model)));
    if (factors.bytes("single") <= room) this.factors = factors;
    else factors.release();
  }

  /** Call it after each step. */
  observe(time: number, stateOf: () => State): void {
    const { model, factors } = this;
    // Uneven times, so that a periodic flow is caught in different phases.
    const due = Math.floor(SAMPLES * (time / model.duration) ** 1.1 + 1e-9);
    if (due <= this.taken) return;
    const weight = due - this.taken;
    this.taken = due;
    const state = stateOf();
    const values = state.solution.view.slice();
    const roughness = new Roughness(model, values);
    const energy = roughness.energy();
    let weighted = this.monitors.map(() => energy);
    if (factors) {
      const rate = (FADING * model.speed) / this.length + 1 / model.duration;
      const jacobian = wholeJacobian(model, state.solution, rate, time);
      timed(model.work, "adjoints", () => {
        factors.assemble(jacobian);
        factors.factor("single");
      });
      model.work.factorizations++;
      const adjoints = solveAdjoints(model, state, jacobian, factors, this.monitors);
      weighted = adjoints.map(({ solution }) => roughness.weightedBy(solution));
      this.wallSensitivity = adjoints.map((adjoint, j) =>
        wallSensitivity(model, adjoint, values).map((now, cell) => Math.max(now || 0, this.wallSensitivity[j][cell])),
      );
    }
    const added = (sums: Float64Array, parts: Float64Array): Float64Array =>
      sums.map((own, cell) => own + weight * (parts[cell] || 0));
    this.energy = added(this.energy, energy);
    this.weighted = this.weighted.map((sums, j) => added(sums, weighted[j]));
  }

  save(): Snapshot {
    const { weighted, energy, wallSensitivity, taken } = this;
    return { weighted, energy, wallSensitivity, taken };
  }

  restore(snapshot: Snapshot): void {
    Object.assign(this, snapshot);
  }
}

// What users see of a flow: its velocity η ū and its pressure, at points, on the grid and against an exact solution.
import type { Case, Field, Variable } from "../case/case.ts";
import type { GridFields } from "../flow/fields.ts";
import type { Errors } from "../flow/flow.ts";
import { FourierGrid } from "../kernel/fourier.ts";
import type { Doubles } from "../kernel/kernel.ts";
import { type Interpolant, vectorsOf } from "../time/history.ts";
import { dampingOf } from "../time/sav.ts";
import { finerShape } from "./memory.ts";
import { modesOf, type PeriodicProblem, type Velocity } from "./problem.ts";
import { Sampler, sumOfSquares } from "./sampler.ts";

const AXES: Variable[] = ["x", "y", "z"];

/** Each field is computed when it is first asked for, and kept until another time is. */
export class Solution {
  private blended?: Doubles;
  private pressureModes?: Doubles;
  private times = { velocity: Number.NaN, pressure: Number.NaN };

  constructor(
    private readonly problem: PeriodicProblem,
    private readonly interpolant: (time: number) => Interpolant<Velocity>,
  ) {}

  /** To be called when the levels change. */
  forget(): void {
    this.times.velocity = this.times.pressure = Number.NaN;
  }

  velocity(time: number): Doubles {
    this.blended ??= this.problem.box.field();
    if (this.times.velocity !== time) {
      const { levels, weights } = this.interpolant(time);
      const blend = { fields: modesOf(vectorsOf(levels)), weights, damping: dampingOf(levels) };
      this.problem.equations.blend(this.blended, blend);
      this.times.velocity = time;
    }
    return this.blended;
  }

  pressure(time: number): Doubles {
    this.pressureModes ??= this.problem.box.field(1);
    if (this.times.pressure !== time) {
      this.problem.equations.pressure(this.pressureModes, this.velocity(time), this.problem.forceAt(time));
      this.times.pressure = time;
    }
    return this.pressureModes;
  }

  fields(time: number): GridFields {
    const { grid } = this.problem.sampler;
    const { dimension, size } = grid.box;
    const [u, p] = [this.velocity(time), this.pressure(time)];
    const curls = dimension === 2 ? [2] : [0, 1, 2];
    const velocity = new Float64Array(dimension * grid.values.length);
    const vorticity = new Float64Array(curls.length * grid.values.length);
    for (let i = 0; i < dimension; i++) interleave(velocity, i, 1, grid.toValues(u, i));
    for (const [slot, axis] of curls.entries()) {
      const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
      interleave(vorticity, slot, 1, grid.toValues(u, last, next));
      interleave(vorticity, slot, -1, grid.toValues(u, next, last));
    }
    const pressure = grid.toValues(p, 0).slice();
    return { kind: "grid", time, dimension, size: [...size], shape: [...grid.shape], velocity, pressure, vorticity };
  }

  /** On a grid finer than the modes, so that what they cannot hold counts as error. */
  errors(exact: NonNullable<Case["exact"]>, time: number): Errors {
    const { box } = this.problem;
    const sampler = new Sampler(new FourierGrid(box, finerShape(box.modes)));
    const squared = (field: Field, modes: Doubles, component: number, derivative?: number, centred = false): number => {
      const gaps = sampler.grid.toValues(modes, component, derivative);
      sampler.forEachChunk(field, time, (values, first) => {
        for (let i = 0; i < values.length; i++) gaps[first + i] -= values[i];
      });
      if (centred) removeMean(gaps);
      return (sumOfSquares(gaps) * box.volume) / gaps.length;
    };
    try {
      const u = this.velocity(time);
      let [l2, h1] = [0, 0];
      for (const [i, field] of exact.velocity.entries()) {
        l2 += squared(field, u, i);
        for (let axis = 0; axis < box.dimension; axis++) h1 += squared(field.derivative(AXES[axis]), u, i, axis);
      }
      const errors: Errors = { velocityL2: Math.sqrt(l2), velocityH1: Math.sqrt(h1) };
      if (exact.pressure)
        errors.pressureL2 = Math.sqrt(squared(exact.pressure, this.pressure(time), 0, undefined, true));
      return errors;
    } finally {
      sampler.grid.release();
    }
  }
}

function interleave(out: Float64Array, slot: number, weight: number, values: Float64Array): void {
  const stride = out.length / values.length;
  for (let i = 0; i < values.length; i++) out[i * stride + slot] += weight * values[i];
}

function removeMean(values: Float64Array): void {
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  for (let i = 0; i < values.length; i++) values[i] -= mean;
}

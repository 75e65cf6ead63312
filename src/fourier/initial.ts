import type { Initial } from "../case/case.ts";
import { InputError } from "../errors.ts";
import type { PeriodicProblem, Velocity } from "./problem.ts";
import { randomModes } from "./random-field.ts";

/** A change below this share of the norm is round-off or aliasing. */
const WORTH_A_NOTE = 1e-6;

export const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;

/** Fills a new vector. Returns the share of the samples' energy that lay in the Nyquist modes and is lost. */
export function fillInitial(
  problem: PeriodicProblem,
  initial: Initial,
  vector: Velocity,
  note: (message: string) => void,
): number {
  const { box, equations, sampler } = problem;
  if (initial.kind === "steady" || initial.kind === "stokes") {
    throw new InputError({ key: "initial", message: `a ${initial.kind} start needs a mesh` });
  }
  if (initial.kind === "random") box.place(randomModes(box, initial), vector.modes);
  if (initial.kind !== "velocity") return 0;

  const sampled = sampler.interpolate(initial.velocity, 0, vector.modes);
  if (!Number.isFinite(sampled)) throw new InputError({ key: "initial", message: "the velocity's energy overflows" });
  const given = equations.measure(vector.modes).square;
  equations.project(vector.modes);
  const change = Math.sqrt(1 - problem.momentsOf(vector).square / given);
  if (change > WORTH_A_NOTE) {
    note(`The initial velocity is not divergence-free, so it was projected. That changed it by ${percent(change)}.`);
  }
  return sampled > 0 ? 1 - given / sampled : 0;
}

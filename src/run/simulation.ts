import type { Fields, PointValues, Spectrum } from "../flow/fields.ts";
import type { Series, Summary } from "../output/results.ts";
import type { Progress } from "../time/stepper.ts";
import type { Step } from "./options.ts";

/** The same symbol that compilers use for `using` where the platform has none. */
export const DISPOSE: typeof Symbol.dispose = (Symbol.dispose ?? Symbol.for("Symbol.dispose")) as typeof Symbol.dispose;

/** A run that is taken step by step. Each `for await` goes on from where the last one was left. */
export interface Simulation extends AsyncIterable<Step> {
  readonly dimension: 2 | 3;
  readonly unknowns: number;
  readonly progress: Readonly<Progress>;
  /** Takes all the remaining steps. */
  run(): Promise<Summary>;
  /** A copy of the current solution. */
  fields(): Fields;
  /** The current solution at any point of the domain. */
  evaluate(point: readonly number[]): PointValues;
  /** The current energy spectrum of a periodic box. */
  spectrum(): Spectrum;
  /** A copy of the series so far. */
  series(): Series;
  summary(): Summary;
  /** The whole state, for the option `resume`. */
  checkpoint(): Uint8Array;
  /** Frees the kernel's memory. A run with a folder that is not at its end leaves a checkpoint there. */
  dispose(): void;
  [Symbol.dispose](): void;
}

/** A finished run, as plain data. To evaluate the solution at a point, use `createSimulation`, or a probe. */
export interface Result extends Summary {
  series: Series;
  /** At the end. */
  fields: Fields;
}

/** Runs a simulation to its end, and disposes of it. */
export async function complete(simulation: Simulation): Promise<Result> {
  try {
    return { ...(await simulation.run()), series: simulation.series(), fields: simulation.fields() };
  } finally {
    simulation.dispose();
  }
}

// How many digits of a monitor hold, from the way it changes from level to level.
import { type Accuracy, type Estimate, FIGURES, type Figure, type Refinement } from "./results.ts";

/** Beyond these, the solver's own tolerances decide. */
const MOST_DIGITS = 9;
/** Changes that shrink more slowly than this show no limit. */
const SLOWEST_RATIO = 0.8;
/** Roache's factor of safety for two levels. */
const TWO_LEVELS = 3;

export interface Remainder {
  error: number;
  settles: boolean;
}

/**
 * The error that the last of `values` still has. It is never below the last change, nor below the change before it
 * over `gain`, since two levels can agree by chance. For slow convergence it is twice the geometric series.
 */
export function remainder(values: readonly number[], gain: number): Remainder {
  const changes = values.slice(1).map((value, i) => Math.abs(value - values[i]));
  const [last, before] = changes.toReversed();
  if (before === undefined) return { error: TWO_LEVELS * last, settles: true };
  const tail = (change: number, ratio: number): number => change * Math.max(1, (2 * ratio) / (1 - ratio));
  if (last <= SLOWEST_RATIO * before) {
    return { error: last > 0 ? Math.max(tail(last, last / before), before / gain) : before / gain, settles: true };
  }
  const isNoise = last <= 10 ** -MOST_DIGITS * Math.abs(values[values.length - 1]);
  return { error: tail(last, SLOWEST_RATIO), settles: isNoise };
}

/** A digit holds if the error is at most half a unit in its place. */
export function estimate(value: number, error: number): Estimate {
  const digits = Math.floor(Math.log10(Math.abs(value))) + 1 - Math.ceil(Math.log10(2 * error));
  return { value, error, digits: Math.min(MOST_DIGITS, Math.max(0, digits || 0)) };
}

export interface Evidence extends Refinement {
  gain: number;
}

function accuracyOf(evidence: readonly Evidence[], monitor: string, figure: Figure): Accuracy | undefined {
  const sequences = evidence.map(({ levels }) => levels.map(({ monitors }) => monitors[monitor][figure]));
  const known = sequences.flat().filter((value) => value !== undefined);
  if (known.length === 0) return undefined;
  const [given, finest] = [known[0], known[known.length - 1]];
  // A frequency that only some levels show has no digits.
  const remainders = sequences.map((values, i) =>
    values.includes(undefined)
      ? { error: Math.abs(finest), settles: false }
      : remainder(values as number[], evidence[i].gain),
  );
  const errors = remainders.map(({ error }) => error);
  const error = errors.reduce((sum, part) => sum + part);
  return {
    monitor,
    figure,
    given: estimate(given, Math.abs(given - finest) + error),
    finest: estimate(finest, error),
    limitedBy: evidence[errors.indexOf(Math.max(...errors))].in,
    // Noise in one refinement does not matter beside a much larger error from the other.
    settles: remainders.every((part) => part.settles || part.error < error / 2),
  };
}

/** Each refinement must start from the finest level of the one before. */
export function accuracies(evidence: readonly Evidence[], isSteady: boolean): Accuracy[] {
  const figures: readonly Figure[] = isSteady ? ["last"] : FIGURES;
  return Object.keys(evidence[0].levels[0].monitors).flatMap((monitor) =>
    figures.flatMap((figure) => accuracyOf(evidence, monitor, figure) ?? []),
  );
}

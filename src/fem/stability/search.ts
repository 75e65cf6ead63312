// Finds the rightmost eigenvalues with no guess.
//
// A real pole s maps the unstable half-plane to the outside of a disc, where Arnoldi's method converges first, and it
// separates the frequencies near s best. So a ladder of real poles surveys the flow's frequencies, and goes on wherever
// a Ritz value is so rough that it could hide a mode. Poles then go to the rightmost Ritz values until those converge.
import type { StabilityRequest } from "../../case/case.ts";
import type { Complex, Pencil } from "./pencil.ts";
import type { RationalKrylov, RitzValue } from "./rational-krylov.ts";

/** The range of the flow's own rates, in 1 / time. */
export interface Rates {
  slow: number;
  fast: number;
}

export interface Spectrum {
  /** Converged, and in the order asked for. */
  modes: RitzValue[];
  /** The other Ritz values that are near an eigenvalue. */
  others: RitzValue[];
  /** One that has not converged, and would come before the first mode. */
  rival?: RitzValue;
}

const LADDER = { ratio: 4, mostPoles: 4, steps: 20 };
/** The vectors that are added between two looks at the spectrum. */
const ROUND = 20;
/** The survey ends at this many vectors. */
const SURVEYED = 220;
/** Residuals relative to the eigenvalue: of the first mode, of the others, and of a Ritz value worth following. */
const RESIDUAL = { first: 1e-6, other: 1e-5, credible: 0.03 };
/** From these multiples of the flow's fast rate on, a Ritz value may come of round-off, and surely does. */
const STIFF = { doubtful: 10, infinite: 1e6 };
/** An eigenvalue may lie this many residuals from its Ritz value, since the operator is far from normal. */
const REACH = 3;
/** If the case gives no number, the modes after the first are reported as far as they have converged on the way. */
const MOST_FREE_MODES = 6;
/** A pole keeps this relative distance from its target, so that the solves still add other directions. */
const POLE_OFFSET = 0.02;

export const mostVectors = ({ modes = 1 }: StabilityRequest): number => SURVEYED + 60 + 10 * modes;

const distance = (a: Complex, b: Complex): number => Math.hypot(a.re - b.re, a.im - b.im);

export function ladder({ slow, fast }: Rates): number[] {
  const count = Math.min(LADDER.mostPoles, 1 + Math.ceil(Math.log(fast / slow) / Math.log(LADDER.ratio)));
  return Array.from({ length: count }, (_, i) => fast * (slow / fast) ** (i / Math.max(1, count - 1)));
}

/** The pencil comes with the factors of the first pole of the ladder. Pauses after each solve. */
export function* findSpectrum(
  krylov: RationalKrylov,
  pencil: Pencil,
  rates: Rates,
  request: StabilityRequest,
): Generator<void, Spectrum> {
  const near = request.near && { re: request.near[0], im: request.near[1] };
  const sizeOf = ({ re, im }: Complex): number => Math.max(Math.hypot(re, im), rates.slow);
  const rank = (value: Complex): number => (near ? distance(value, near) : -value.re);
  const poles = ladder(rates);
  let pole: Complex = { re: poles[0], im: 0 };
  function* extend(next: Complex, steps: number): Generator<void> {
    if (distance(next, pole) > 2 * POLE_OFFSET * sizeOf(next)) {
      pole = next;
      pencil.factor(pole);
    }
    for (let step = 0; step < steps && !krylov.isInvariant; step++) {
      krylov.step(pole);
      yield;
    }
  }
  function* aimAt(target: Complex): Generator<void> {
    const offset = POLE_OFFSET * sizeOf(target);
    if (target.im > 4 * offset && pencil.takesComplexPoles)
      yield* extend({ re: target.re + offset, im: target.im }, ROUND / 2);
    else yield* extend({ re: target.re + Math.max(offset, target.im), im: 0 }, ROUND);
  }

  if (near) yield* aimAt(near);
  else for (const re of poles) yield* extend({ re, im: 0 }, LADDER.steps);

  const reference = near ? sizeOf(near) : Math.sqrt(rates.slow * rates.fast);
  const within = (value: RitzValue, bound: number): boolean => value.residual <= bound * sizeOf(value);
  for (;;) {
    const all = krylov.ritzValues(reference).filter((value) => sizeOf(value) < STIFF.infinite * rates.fast);
    const values = all
      .filter((value) => within(value, RESIDUAL.credible))
      .filter((value) => sizeOf(value) < STIFF.doubtful * rates.fast || krylov.hasVector(value))
      .sort((a, b) => rank(a) - rank(b));
    const firstOpen = values.findIndex((value, i) => !within(value, i === 0 ? RESIDUAL.first : RESIDUAL.other));
    const converged = firstOpen < 0 ? values.length : firstOpen;
    const rough = near || krylov.size >= SURVEYED ? [] : roughValues(all, values[0], rates);
    const isComplete = converged >= (request.modes ?? 1) && rough.length === 0;
    if (isComplete || krylov.isInvariant || krylov.size >= mostVectors(request)) {
      const usable = isComplete ? values.slice(0, converged) : values.filter((value) => within(value, RESIDUAL.other));
      const modes = usable.slice(0, request.modes ?? MOST_FREE_MODES);
      const rival = values[0] === modes[0] ? undefined : values[0];
      return { modes, others: values.filter((value) => !modes.includes(value)), rival };
    }
    if (rough.length > 0) {
      const wanted = Math.min(2 * sizeOf(rough[0]), rates.fast);
      const isServed = pole.im === 0 && pole.re > wanted / 2 && pole.re < 2 * wanted;
      yield* extend(isServed ? pole : { re: wanted, im: 0 }, ROUND);
    } else yield* aimAt(values[converged] ?? near ?? { re: rates.slow, im: 0 });
  }
}

/** The lightly damped Ritz values among the flow's frequencies that could stand for a mode to the right of the leader, slowest first. */
function roughValues(all: readonly RitzValue[], leader: RitzValue | undefined, { fast }: Rates): RitzValue[] {
  const bound = leader?.re ?? Number.NEGATIVE_INFINITY;
  return all
    .filter(({ re, im, residual }) => im <= fast && im > -re && re + REACH * residual > bound)
    .filter((value) => value !== leader && value.residual > RESIDUAL.other * fast)
    .sort((a, b) => a.im - b.im);
}

// Weights of the polynomial through levels at any distinct times.

/** P(t) = Σ weights[j] · u(times[j]) */
export function interpolationWeights(times: readonly number[], t: number): number[] {
  return times.map((own, j) =>
    times.reduce((product, other, i) => (i === j ? product : (product * (t - other)) / (own - other)), 1),
  );
}

export interface BdfWeights {
  /** The weight of the new level: α / Δt. */
  shift: number;
  /** The weights of the earlier levels. */
  past: number[];
  /** The weights that extrapolate the earlier levels to the new time. */
  extrapolation: number[];
}

/** Du = shift · u(t) + Σ past[j] · u(times[j]): the derivative at t of the polynomial through all of them. */
export function bdfWeights(times: readonly number[], t: number): BdfWeights {
  const extrapolation = interpolationWeights(times, t);
  return {
    shift: times.reduce((sum, earlier) => sum + 1 / (t - earlier), 0),
    past: extrapolation.map((weight, j) => weight / (times[j] - t)),
    extrapolation,
  };
}

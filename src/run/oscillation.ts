// The mean, the amplitude and the dominant frequency of an unevenly sampled signal.
import FFT from "fft.js";
import type { Oscillation } from "../output/results.ts";
import { locatePeak, maximum, minimum, polynomialThrough, stencilAround } from "./extrema.ts";

const FEWEST_POINTS = 256;
const MOST_POINTS = 2 ** 20;
const PADDING = 4;
/** A variation below this share of the values is round-off. */
const NOISE = 1e-11;
/** With fewer periods than this in the window, a drift cannot be told from an oscillation. */
const FEWEST_PERIODS = 1.5;

/** Values at the middles of equal intervals from `from` to `to`, a power of two of them. */
function resample(t: Float64Array, y: Float64Array, from: number, to: number): Float64Array {
  const count = Math.min(MOST_POINTS, Math.max(FEWEST_POINTS, 2 ** Math.ceil(Math.log2(2 * t.length))));
  let i = 0;
  let piece = polynomialThrough(t, y, 0);
  return new Float64Array(count).map((_, k) => {
    const time = from + ((k + 0.5) / count) * (to - from);
    while (t[i + 1] < time) piece = polynomialThrough(t, y, stencilAround(++i, t.length));
    return piece(time);
  });
}

/** ∫ y dt / (to − from), exact for the quartics between the samples (Gauss, three points). */
function average(t: Float64Array, y: Float64Array, from: number, to: number): number {
  let integral = 0;
  for (let i = 0; i + 1 < t.length; i++) {
    const [a, b] = [Math.max(t[i], from), Math.min(t[i + 1], to)];
    if (a >= b) continue;
    const piece = polynomialThrough(t, y, stencilAround(i, t.length));
    const [middle, reach] = [(a + b) / 2, (Math.sqrt(0.6) * (b - a)) / 2];
    integral += ((b - a) * (5 * piece(middle - reach) + 8 * piece(middle) + 5 * piece(middle + reach))) / 18;
  }
  return integral / (to - from);
}

function dot(weights: Float64Array, a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += weights[k] * a[k] * b[k];
  return sum;
}

/** Takes out of `values` their part along each of some orthogonal shapes. */
function without(values: Float64Array, shapes: Float64Array[], weights: Float64Array): Float64Array {
  for (const shape of shapes) {
    const part = dot(weights, values, shape) / dot(weights, shape, shape);
    for (let k = 0; k < values.length; k++) values[k] -= part * shape[k];
  }
  return values;
}

/** In periods for the length of `values`. */
function strongestBin(values: Float64Array): number {
  const fft = new FFT(PADDING * values.length);
  const padded = new Float64Array(fft.size);
  padded.set(values);
  const spectrum = new Float64Array(2 * fft.size);
  fft.realTransform(spectrum, padded);
  const power = (bin: number): number => spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
  let best = 1;
  for (let bin = 2; bin < fft.size / 2; bin++) if (power(bin) > power(best)) best = bin;
  return best / PADDING;
}

/**
 * The periods of the dominant oscillation: the FFT's peak, moved to where a sinusoid and a straight line fit best.
 * The weight cos⁴ makes the leak from other harmonics fall with the fifth power of their distance.
 */
function countPeriods(values: Float64Array): number {
  const x = values.map((_, k) => (k + 0.5) / values.length - 0.5);
  const weights = x.map((at) => Math.cos(Math.PI * at) ** 4);
  const line = [x.map(() => 1), x];
  const wave = without(values, line, weights);
  // One shape is even and one is odd, so they are orthogonal.
  const explained = (periods: number): number =>
    [Math.cos, Math.sin].reduce((sum, harmonic) => {
      const sinusoid = x.map((at) => harmonic(2 * Math.PI * periods * at));
      const shape = without(sinusoid, line, weights);
      return sum + dot(weights, wave, shape) ** 2 / dot(weights, shape, shape);
    }, 0);
  const guess = strongestBin(wave.map((value, k) => value * weights[k]));
  return locatePeak(explained, Math.max(guess - 1, 0.25), guess + 1);
}

/** How often the signal passes the level. */
function crossings(y: Float64Array, level: number): number {
  return y.reduce((count, value, i) => count + Number(i > 0 && value > level !== y[i - 1] > level), 0);
}

/** Of the part of the window that the samples cover. Nothing if it holds fewer than two of them. */
export function oscillation(times: Float64Array, values: Float64Array, window: number[]): Oscillation | undefined {
  const first = times.findIndex((time) => time >= window[0]);
  const last = times.findLastIndex((time) => time <= window[1]);
  if (first < 0 || last <= first) return undefined;
  const [t, y] = [times, values].map((column) => column.subarray(Math.max(first - 1, 0), last + 2));
  const [from, to] = [Math.max(window[0], t[0]), Math.min(window[1], t[t.length - 1])];
  const [tInside, yInside] = [times, values].map((column) => column.subarray(first, last + 1));
  const [high, low] = [maximum, minimum].map((extremum) => extremum(tInside, yInside).value);
  const amplitude = (high - low) / 2;
  const mean = average(t, y, from, to);
  if (amplitude <= NOISE * Math.abs(mean) || crossings(yInside, mean) < 3) return { mean, amplitude };
  const periods = countPeriods(resample(t, y, from, to));
  if (!(periods >= FEWEST_PERIODS)) return { mean, amplitude };
  const frequency = periods / (to - from);
  return { mean: average(t, y, to - Math.floor(periods) / frequency, to), amplitude, frequency };
}

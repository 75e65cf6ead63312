// From values to colours.
import { interpolateInferno, interpolateRdBu, interpolateViridis } from "d3-scale-chromatic";
import type { PictureField } from "../../case/case.ts";
import type { Pair } from "./view.ts";

export type Colour = [red: number, green: number, blue: number];

/** A pixel's level is one of the colours 0 … LEVELS − 1, or BLANK. The count is odd so that 0 has a colour. */
export const LEVELS = 255;
export const BLANK = 255;

const MAPS: Record<PictureField, (fraction: number) => string> = {
  speed: interpolateViridis,
  pressure: interpolateInferno,
  vorticity: (fraction) => interpolateRdBu(1 - fraction),
};

/** d3 gives either `#rrggbb` or `rgb(r, g, b)`. */
function parseColour(text: string): Colour {
  const hex = text.startsWith("#");
  return text.match(hex ? /\w\w/g : /\d+/g)?.map((part) => Number.parseInt(part, hex ? 16 : 10)) as Colour;
}

const palettes: Partial<Record<PictureField, Colour[]>> = {};

export function palette(field: PictureField): Colour[] {
  palettes[field] ??= Array.from({ length: LEVELS }, (_, level) => parseColour(MAPS[field](level / (LEVELS - 1))));
  return palettes[field];
}

/** The colour map as a CSS background, for a colour bar in a page. */
export function cssGradient(field: PictureField): string {
  return `linear-gradient(to right, ${Array.from({ length: 21 }, (_, i) => MAPS[field](i / 20)).join(", ")})`;
}

function quantiles(values: Float64Array, fractions: number[], measure: (value: number) => number): number[] {
  const count = Math.min(values.length, 8000);
  const sample = new Float64Array(count);
  let taken = 0;
  for (let i = 0; i < count; i++) {
    // Steps of the golden ratio never line up with the columns.
    const value = values[Math.floor(((i * 0.6180339887498949) % 1) * values.length)];
    if (Number.isFinite(value)) sample[taken++] = measure(value);
  }
  const sorted = sample.subarray(0, taken).sort();
  return fractions.map((fraction) => sorted[Math.round(fraction * (taken - 1))] ?? 0);
}

/**
 * The values at the two ends of the colour map: from 0 for speed, and symmetric for vorticity. A peak that covers
 * almost no area, such as a corner's singularity, is cut off, or it would take all the colours.
 */
export function robustRange(values: Float64Array, field: PictureField, [least, most]: Pair): Pair {
  if (field === "pressure") {
    const [low, high] = quantiles(values, [0.005, 0.995], (value) => value);
    const spread = high - low;
    if (most - least <= 1e-12 * Math.abs(most)) return [least - (Math.abs(least) || 1), most + (Math.abs(most) || 1)];
    if (spread <= 1e-6 * (most - least)) return [least, most];
    return [least < low - spread / 2 ? low : least, most > high + spread / 2 ? high : most];
  }
  const peak = Math.max(-least, most);
  const [bulk] = quantiles(values, [field === "speed" ? 0.999 : 0.97], Math.abs);
  const top = (peak > 1.5 * bulk && bulk > 1e-6 * peak ? bulk : peak) || 1;
  return [field === "speed" ? 0 : -top, top];
}

export function quantise(values: Float64Array, [low, high]: Pair): Uint8Array {
  const levels = new Uint8Array(values.length);
  const scale = (LEVELS - 1) / (high - low || 1);
  for (let pixel = 0; pixel < values.length; pixel++) {
    const level = (values[pixel] - low) * scale + 0.5;
    levels[pixel] = Number.isNaN(level) ? BLANK : level < 0 ? 0 : level < LEVELS ? level : LEVELS - 1;
  }
  return levels;
}

import { figure } from "../figures.ts";
import type { Pair } from "./view.ts";

export interface Tick {
  label: string;
  /** From 0 at the low end of the range to 1 at the high end. */
  fraction: number;
}

/** Round values within a range, at most `most` + 1 of them. */
export function ticks([low, high]: Pair, most: number): Tick[] {
  const rough = (high - low) / most;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 2.5, 5].find((factor) => factor * power >= rough * (1 - 1e-9)) ?? 10);
  const first = Math.ceil(low / step - 1e-6);
  const count = Math.floor(high / step + 1e-6) - first + 1;
  return Array.from({ length: count > 0 ? Math.min(count, most + 1) : 0 }, (_, i) => {
    const value = (first + i) * step;
    return {
      label: figure(value, 14).replace("e+", "e"),
      fraction: Math.min(1, Math.max(0, (value - low) / (high - low))),
    };
  });
}

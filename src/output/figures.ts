// Numbers as the terminal and the report show them.
import { grouped } from "../numerics/grouped.ts";
import type { MonitorSummary, Summary } from "./results.ts";

/** To that many significant digits, without trailing zeros. */
export function figure(value: number, digits = 7): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}

/** A coordinate to about four digits of the domain's `extent`, so that one beside 0 reads as 0. */
export function coordinate(value: number, extent: number): string {
  const step = 10 ** Math.floor(Math.log10(extent / 2000));
  return figure(Math.round(value / step) * step);
}

export { grouped };

export function count(value: number, noun: string): string {
  return `${grouped(value)} ${noun}${value === 1 ? "" : "s"}`;
}

export function duration(seconds: number): string {
  if (seconds < 10) return `${seconds.toFixed(1)} s`;
  if (seconds < 100) return `${Math.round(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 100 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function megabytes(amount: number): string {
  return amount < 1000 ? `${Math.ceil(amount)} MB` : `${(amount / 1000).toFixed(1)} GB`;
}

const COLUMNS: [key: keyof MonitorSummary, title: string, digits: number][] = [
  ["last", "last", 7],
  ["max", "max", 7],
  ["maxAt", "at t", 5],
  ["min", "min", 7],
  ["minAt", "at t", 5],
  ["mean", "mean", 6],
  ["windowMax", "window max", 6],
  ["windowMin", "window min", 6],
  ["amplitude", "amplitude", 6],
  ["frequency", "frequency", 6],
];

/** The titles, then a row for each monitor. */
export function monitorRows({ monitors, steps }: Summary): string[][] | undefined {
  const entries = Object.entries(monitors);
  if (entries.length === 0) return undefined;
  const columns = COLUMNS.filter(([key]) => key === "last" || (steps > 1 && entries.some(([, of]) => key in of)));
  const cells = (of: MonitorSummary): string[] =>
    columns.map(([key, , digits]) => (of[key] === undefined ? "" : figure(of[key], digits)));
  const titles = ["monitor", ...columns.map(([, title]) => title)];
  return [titles, ...entries.map(([name, of]) => [name, ...cells(of)])];
}

/** What a run ran on. */
export function workers({ threads, ranks }: { threads: number; ranks?: number }): string {
  return ranks ? `${count(ranks, "rank")} of ${count(threads, "thread")}` : count(threads, "thread");
}

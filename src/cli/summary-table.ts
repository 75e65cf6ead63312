import type { MonitorSummary, Summary } from "../output/results.ts";
import { count, duration, figure, megabytes, table } from "./terminal.ts";

const COLUMNS: [key: keyof MonitorSummary, title: string, digits: number][] = [
  ["last", "last", 7],
  ["max", "max", 7],
  ["maxAt", "at t", 5],
  ["min", "min", 7],
  ["minAt", "at t", 5],
  ["mean", "mean", 6],
  ["amplitude", "amplitude", 6],
  ["frequency", "frequency", 6],
];

function monitorTable({ monitors, steps }: Summary): string | undefined {
  const entries = Object.entries(monitors);
  if (entries.length === 0) return undefined;
  const columns = COLUMNS.filter(([key]) => key === "last" || (steps > 1 && entries.some(([, of]) => key in of)));
  const cells = (of: MonitorSummary): string[] =>
    columns.map(([key, , digits]) => (of[key] === undefined ? "" : figure(of[key], digits)));
  const titles = ["monitor", ...columns.map(([, title]) => title)];
  return table([titles, ...entries.map(([name, of]) => [name, ...cells(of)])]);
}

function errorTable({ errors }: Summary): string | undefined {
  const known = Object.entries(errors ?? {}).filter(([, error]) => error !== undefined);
  return errors && table([["error", "at the end"], ...known.map(([norm, error]) => [norm, error.toExponential(3)])]);
}

function costLines(summary: Summary): string {
  const { time, steps, rejected, factorizations, solves, iterations, backend, threads } = summary;
  const reached = time > 0 ? `Reached t = ${figure(time)} in ${count(steps, "step")}` : "Found the steady flow";
  const counts = Object.entries({ factorization: factorizations, solve: solves, "Krylov iteration": iterations });
  const work = counts.filter(([, value]) => value > 0).map(([noun, value]) => `, ${count(value, noun)}`);
  const cost = `${duration(summary.seconds)}, ${megabytes(summary.peakMemoryMB)}`;
  return [
    `${reached}${rejected > 0 ? ` (${rejected} rejected)` : ""}${work.join("")}.`,
    `${count(summary.unknowns, "unknown")}, ${cost}, ${backend} back end, ${count(threads, "thread")}.`,
  ].join("\n");
}

export function formatSummary(summary: Summary): string {
  return [monitorTable(summary), errorTable(summary), costLines(summary)].filter(Boolean).join("\n\n");
}

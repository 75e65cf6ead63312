import { monitorRows } from "../output/figures.ts";
import type { Summary } from "../output/results.ts";
import { count, duration, figure, megabytes, table, workers } from "./terminal.ts";

function monitorTable(summary: Summary): string | undefined {
  const rows = monitorRows(summary);
  return rows && table(rows);
}

function errorTable({ errors }: Summary): string | undefined {
  const known = Object.entries(errors ?? {}).filter(([, error]) => error !== undefined);
  return errors && table([["error", "at the end"], ...known.map(([norm, error]) => [norm, error.toExponential(3)])]);
}

function costLines(summary: Summary): string {
  const { time, steps, rejected, factorizations, solves, iterations, backend } = summary;
  const reached = time > 0 ? `Reached t = ${figure(time)} in ${count(steps, "step")}` : "Found the steady flow";
  const counts = Object.entries({ factorization: factorizations, solve: solves, "Krylov iteration": iterations });
  const work = counts.filter(([, value]) => value > 0).map(([noun, value]) => `, ${count(value, noun)}`);
  const cost = `${duration(summary.seconds)}, ${megabytes(summary.peakMemoryMB)}`;
  return [
    `${reached}${rejected > 0 ? ` (${rejected} rejected)` : ""}${work.join("")}.`,
    `${count(summary.unknowns, "unknown")}, ${cost}, ${backend} back end, ${workers(summary)}.`,
  ].join("\n");
}

export function formatSummary(summary: Summary): string {
  return [monitorTable(summary), errorTable(summary), costLines(summary)].filter(Boolean).join("\n\n");
}

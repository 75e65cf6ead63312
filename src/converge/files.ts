// The files of a study.
import { type Chunks, utf8 } from "../output/bytes.ts";
import { encodeCsv } from "../output/csv.ts";
import type { ChartLibrary } from "../output/report/charts.ts";
import { renderConvergenceReport } from "../output/report/convergence.ts";
import { entriesOf } from "./norms.ts";
import { type Convergence, FIGURES, type Level, type Refinement } from "./results.ts";
import { plotsOf } from "./tables.ts";

export const STUDY_FILES = ["convergence.json", "convergence.html", "convergence-time.csv", "convergence-space.csv"];

function cellsOf({ size, unknowns, steps, errors, orders, monitors }: Level): Map<string, number> {
  const ofNorms = entriesOf(errors).flatMap(({ quantity, norm, value }): [string, number][] => [
    [`${quantity}.${norm}`, value],
    [`${quantity}.${norm}.order`, orders?.[quantity]?.[norm] ?? Number.NaN],
  ]);
  const ofMonitors = Object.entries(monitors).flatMap(([name, summary]) =>
    FIGURES.flatMap((figure): [string, number][] =>
      summary[figure] === undefined ? [] : [[`monitors.${name}.${figure}`, summary[figure]]],
    ),
  );
  return new Map([...Object.entries({ size, unknowns, steps }), ...ofNorms, ...ofMonitors]);
}

function csvOf({ levels }: Refinement): Chunks {
  const rows = levels.map(cellsOf);
  const names = [...new Set(rows.flatMap((row) => [...row.keys()]))];
  const column = (name: string): number[] => rows.map((row) => row.get(name) ?? Number.NaN);
  return encodeCsv(names, names.map(column));
}

export function studyFiles(study: Convergence, library: ChartLibrary): Map<string, Chunks> {
  const warnings = { columns: ["warning"], rows: study.warnings.map((warning) => [warning]) };
  const doubts = study.warnings.length > 0 ? [{ title: "Warnings", xLabel: "", series: [], table: warnings }] : [];
  return new Map([
    ["convergence.json", [utf8(`${JSON.stringify(study, undefined, 2)}\n`)]],
    ["convergence.html", [utf8(renderConvergenceReport([...doubts, ...plotsOf(study)], library))]],
    ...study.refinements.map((refinement): [string, Chunks] => [`convergence-${refinement.in}.csv`, csvOf(refinement)]),
  ]);
}

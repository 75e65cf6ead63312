import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { ChartLibrary } from "../output/report/charts.ts";

/** uPlot as text, for a report to hold. It must be installed beside the package, not bundled into it. */
export function chartLibrary(): ChartLibrary {
  const read = (name: string): string =>
    readFileSync(createRequire(import.meta.url).resolve(`uplot/dist/${name}`), "utf8");
  return { script: read("uPlot.iife.min.js"), style: read("uPlot.min.css") };
}

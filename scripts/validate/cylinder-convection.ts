// García-Archilla and Novo (2021), figure 8: on the cylinder, stability and not the tolerance sets explicit steps.
import type { Result } from "../../src/index.ts";
import { printTable } from "../lib/table.ts";
import { casePath, claim, FULL, solve } from "../lib/validation.ts";

const TOLERANCES = FULL ? [1e-4, 1e-6, 1e-8] : [1e-4, 1e-6];
/** Steps and factorizations at each tolerance, on 30,648 unknowns. */
const PAPER = {
  explicit: ["11,221 (67)", "21,187 (53)", "93,671 (92)"],
  "semi-implicit": ["4,384 (72)", "19,885 (84)", "92,086 (89)"],
};

const rows: (Result & { convection: string; tolerance: number; published: string })[] = [];
for (const [convection, published] of Object.entries(PAPER)) {
  for (const [i, tolerance] of TOLERANCES.entries()) {
    const time = { end: 8, tolerance, order: 2, convection };
    const run = await solve(casePath("cylinder-2d3"), { "constants.scale": FULL ? 0.45 : 1, time });
    rows.push({ ...run, convection, tolerance, published: published[i] });
  }
}

printTable(
  ["convection", "tolerance", "unknowns", "steps (factorizations)", "paper", "largest drag", "largest lift"],
  rows.map(({ convection, tolerance, unknowns, steps, factorizations, published, monitors }) => [
    convection,
    tolerance.toExponential(),
    unknowns,
    `${steps.toLocaleString("en")} (${factorizations})`,
    published,
    monitors.drag.max.toFixed(4),
    monitors.lift.max.toFixed(4),
  ]),
);
const [explicit, semiImplicit] = [0, TOLERANCES.length].map((first) => rows.slice(first).map(({ steps }) => steps));
claim("at 1e-4 explicit convection takes over twice the steps (paper: 2.6 times)", explicit[0] > 2 * semiImplicit[0]);
claim(
  "semi-implicit steps grow as tolerance^(−1/3), within 20%",
  Math.abs(semiImplicit[1] / semiImplicit[0] / 100 ** (1 / 3) - 1) < 0.2,
);
claim(
  "at most 5% of the steps factor a matrix",
  rows.every(({ factorizations, steps }) => factorizations <= 0.05 * steps),
);

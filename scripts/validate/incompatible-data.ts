// Emmrich (2002): from incompatible data BDF2 loses its order, and the error weighted by t keeps it.
import { converge } from "../../src/index.ts";
import { printTable } from "../lib/table.ts";
import { casePath, claim, optionsFor } from "../lib/validation.ts";

/** Each norm with the orders that the paper proves for implicit and for semi-implicit convection. */
const NORMS = [
  ["max ‖e‖", "velocityL2", "max", 1, 1],
  ["l² of ‖∇e‖", "velocityH1", "l2", 1, 1],
  ["max t ‖e‖", "velocityL2", "weightedMax", 2, 1.5],
  ["l² of t ‖∇e‖", "velocityH1", "weightedL2", 2, 1.5],
  ["max t ‖p − pₙ‖", "pressureL2", "weightedMax", 1, 0.5],
] as const;
const SLACK = 0.1;

for (const [variant, convection] of ["implicit", "semi-implicit"].entries()) {
  const options = { ...optionsFor({ "time.convection": convection }), reference: true, levels: 5 };
  const [{ levels }] = (await converge(casePath("incompatible"), options)).refinements;
  const rows = NORMS.map(([name, quantity, norm, ...proved]) => ({
    name,
    errors: levels.map(({ errors }) => errors?.[quantity]?.[norm]?.toExponential(2)),
    order: levels[levels.length - 1].orders?.[quantity]?.[norm] ?? Number.NaN,
    proved: proved[variant],
  }));
  console.log(`\nWith ${convection} convection\n`);
  printTable(
    ["norm", ...levels.map(({ steps }) => `${steps} steps`), "last order", "proved"],
    rows.map(({ name, errors, order, proved }) => [name, ...errors, order.toFixed(2), String(proved)]),
  );
  claim(
    `no order is more than ${SLACK} below the proved one`,
    rows.every(({ order, proved }) => order > proved - SLACK),
  );
  claim("without the weight the order is below 1.5, so the data are incompatible", rows[0].order < 1.5);
}

// García-Archilla, John and Novo (2025), figures 1 and 2: the steps that each highest order takes on the cylinder.
import { printTable } from "../lib/table.ts";
import { casePath, claim, FULL, PAPER_SCALE, solve } from "../lib/validation.ts";

const ORDERS = [2, 3, 4, 5];
const LOOSE = 1e-4;
const TIGHT = FULL ? 1e-8 : 1e-6;
/** The full scales give about the paper's 6,624 and 18,400 cells. */
const [COARSE, FINE] = FULL ? [PAPER_SCALE, 0.26] : [1, 0.6];

const rows = [];
for (const [scale, tolerance] of [
  [COARSE, LOOSE],
  [COARSE, TIGHT],
  [FINE, LOOSE],
]) {
  const runs = [];
  for (const order of ORDERS) {
    runs.push(await solve(casePath("cylinder-2d3"), { "constants.scale": scale, time: { end: 8, tolerance, order } }));
  }
  rows.push({
    tolerance,
    unknowns: runs[0].unknowns,
    steps: runs.map(({ steps }) => steps),
    lifts: runs.map(({ monitors }) => monitors.lift.max),
  });
}

console.log("Steps (and the largest lift) with implicit convection\n");
printTable(
  ["unknowns", "tolerance", ...ORDERS.map((order) => `order ${order}`)],
  rows.map(({ unknowns, tolerance, steps, lifts }) => [
    unknowns,
    tolerance.toExponential(),
    ...steps.map((count, i) => `${count.toLocaleString("en")} (${lifts[i].toFixed(4)})`),
  ]),
);
const [loose, tight, fine] = rows.map(({ steps }) => steps);
claim("at the tight tolerance, orders 2, 3 and 4 take ever fewer steps", tight[0] > tight[1] && tight[1] > tight[2]);
claim("at the loose one, order 4 saves less than a third of order 2's steps", loose[2] > (2 / 3) * loose[0]);
claim("the finer mesh adds more steps at order 4 than at order 2", fine[2] / loose[2] > fine[0] / loose[0]);

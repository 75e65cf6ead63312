// García-Archilla and Novo (2021), figure 5: at one tolerance, explicit convection needs more steps on finer meshes.
import { cellsASide, KNOWN_SOLUTION } from "../lib/known-solution.ts";
import { printTable } from "../lib/table.ts";
import { claim, FULL, solve } from "../lib/validation.ts";

const MESHES = FULL ? [6, 12, 24, 48, 96] : [6, 12, 24, 48];
const VISCOSITIES = FULL ? [1e-2, 1e-4, 1e-6, 1e-8, 1e-10] : [1e-2, 1e-6];

const rows = [];
for (const viscosity of VISCOSITIES) {
  for (const convection of ["explicit", "semi-implicit"]) {
    const runs = [];
    for (const cells of MESHES) {
      runs.push(await solve(KNOWN_SOLUTION, { ...cellsASide(cells), viscosity, "time.convection": convection }));
    }
    const [coarser, finest] = runs.slice(-2);
    const cells = runs.map(({ steps, factorizations }) => `${steps.toLocaleString("en")} (${factorizations})`);
    rows.push({ viscosity, convection, cells, growth: finest.steps / coarser.steps });
  }
}

console.log("Steps (and factorizations) of BDF2 at a tolerance of 1e-4\n");
printTable(
  ["ν", "convection", ...MESHES.map((cells) => `N = ${cells}`), "last growth"],
  rows.map(({ viscosity, convection, cells, growth }) => [
    viscosity.toExponential(),
    convection,
    ...cells,
    growth.toFixed(2),
  ]),
);
const explicit = rows.filter(({ convection, viscosity }) => convection === "explicit" && viscosity <= 1e-6);
const semiImplicit = rows.filter(({ convection }) => convection !== "explicit");
claim(
  "explicit steps grow at least 1.8 times for small ν (paper: about 2 up to N = 48, then 3)",
  explicit.every(({ growth }) => growth >= 1.8),
);
claim(
  "semi-implicit steps change by less than 10%",
  semiImplicit.every(({ growth }) => Math.abs(growth - 1) < 0.1),
);

// García-Archilla and Novo (2021), figure 2: the error in space as the viscosity vanishes, with and without grad-div.
// The steps are of order 4, which makes the error in time negligible at less cost than the paper's BDF2.
import { cellsASide, errorCells, interpolantErrors, lastOrder, meshColumns } from "../lib/known-solution.ts";
import { printTable } from "../lib/table.ts";
import { claim, FULL } from "../lib/validation.ts";

const VISCOSITIES = [1e-2, 1e-4, 1e-6, 1e-8, 1e-10];

/** Far below the error in space, which is of order 1 with μ = 0 and a small viscosity. */
function toleranceFor(degree: number, gradDiv: number, viscosity: number): number {
  if (viscosity >= 1e-2) return FULL ? 1e-10 : 1e-8;
  if (gradDiv === 0) return 1e-4;
  return (FULL ? 1e-4 : 1e-3) / 10 ** (viscosity >= 1e-4 ? degree + 1 : degree);
}

/** `[viscosity][mesh]` */
async function errorsOf(degree: number, gradDiv: number, meshes: number[]): Promise<number[][]> {
  const table: number[][] = [];
  for (const viscosity of VISCOSITIES) {
    const time = { end: 4, order: 4, tolerance: toleranceFor(degree, gradDiv, viscosity) };
    const errors: number[] = [];
    for (const cells of meshes) {
      const { velocity } = await interpolantErrors(
        { ...cellsASide(cells), degree, gradDiv, viscosity, time },
        Infinity,
      );
      errors.push(velocity.end);
    }
    table.push(errors);
  }
  return table;
}

for (const degree of [2, 3]) {
  const meshes = FULL || degree === 2 ? [6, 12, 24, 48] : [6, 12, 24];
  const plainMeshes = FULL ? meshes : meshes.slice(0, -1);
  const [stabilised, plain] = [await errorsOf(degree, 0.05, meshes), await errorsOf(degree, 0, plainMeshes)];
  console.log(`\nP${degree}/P${degree - 1}: ‖u − I u‖ at t = 4\n`);
  printTable(
    ["ν", ...meshColumns("μ = 0.05", meshes), ...meshColumns("μ = 0", plainMeshes)],
    VISCOSITIES.map((viscosity, i) => [
      viscosity.toExponential(),
      ...errorCells(stabilised[i]),
      ...errorCells(plain[i]),
    ]),
  );
  const [largest, , , small, least] = stabilised;
  const last = plainMeshes.length - 1;
  claim(
    "with μ = 0.05 the errors at ν = 1e-8 and 1e-10 are within 2%",
    least.every((error, i) => Math.abs(error / small[i] - 1) < 0.02),
  );
  claim(
    `with μ = 0.05 the order is at least ${degree - 0.3} at every ν (paper: ${degree} for small ν)`,
    stabilised.every((errors) => lastOrder(errors) > degree - 0.3),
  );
  claim("at ν = 1e-2 the order is at least 3.5 (paper: close to 4 in P2/P1)", lastOrder(largest) > 3.5);
  claim("at ν = 1e-10 the error is over 10 times larger with μ = 0", plain[4][last] > 10 * least[last]);
}

// De Frutos, García-Archilla and Novo (2019), figures 1 to 5: the first-order projection method on a known solution.
import { cellsASide, errorCells, interpolantErrors, lastOrder, meshColumns } from "../lib/known-solution.ts";
import { printTable } from "../lib/table.ts";
import { type Changes, claim, FULL } from "../lib/validation.ts";

const MESHES = FULL ? [6, 12, 24, 48] : [6, 12, 24];
const FIRST_STEP = 0.05;
const LARGE_PRESSURE = { "exact.pressure": "100 * g * sin(2 * pi * x) * cos(3 * pi * y)" };

interface Series {
  velocity: number[];
  pressure: number[];
  finest: number;
}

const rows: string[][] = [];

/** The step is proportional to h^power, and ν = 1e-6 and μ = 0.05 unless `changes` of N says otherwise. */
async function series(name: string, power: number, changes: (cells: number) => Changes = () => ({})): Promise<Series> {
  const [velocity, pressure]: number[][] = [[], []];
  for (const cells of MESHES) {
    const time = { end: 5, step: FIRST_STEP * (MESHES[0] / cells) ** power, scheme: "projection" };
    const errors = await interpolantErrors({ ...cellsASide(cells), time, ...changes(cells) }, FIRST_STEP);
    velocity.push(errors.velocity.max);
    pressure.push(errors.pressure.l2);
  }
  rows.push([name, `h^${power}`, ...errorCells(velocity), ...errorCells(pressure)]);
  return { velocity, pressure, finest: velocity[velocity.length - 1] };
}

const viscous = await series("ν = 1e-2", 3, () => ({ viscosity: 1e-2 }));
const base = await series("ν = 1e-6", 2);
const inviscid = await series("ν = 1e-10", 2, () => ({ viscosity: 1e-10 }));
const plain = await series("μ = 0", 2, () => ({ gradDiv: 0 }));
const cubic = await series("P3/P2", 3, () => ({ degree: 3 }));
const scaled = await series("μ = 0.05 h", 2, (cells) => ({ gradDiv: 0.05 / cells }));
const large = await series("large p, μ = 10", 2, () => ({ ...LARGE_PRESSURE, gradDiv: 10 }));
const largeScaled = await series("large p, μ = 10 h", 2, (cells) => ({ ...LARGE_PRESSURE, gradDiv: 10 / cells }));
const linear = await series("ν = 1e-6", 1);
const root = await series("ν = 1e-6", 0.5);

console.log("The largest ‖u − I u‖, and the l² norm in time of ‖p − I p‖\n");
printTable(["", "step", ...meshColumns("velocity", MESHES), ...meshColumns("pressure", MESHES)], rows);
claim(
  "with μ = 0.05 the errors at ν = 1e-6 and 1e-10 are within 10%",
  Math.abs(inviscid.finest / base.finest - 1) < 0.1,
);
claim(
  "the order is near 3 at ν = 1e-2, and at least 1.7 at 1e-6 (paper: almost 2)",
  lastOrder(viscous.velocity) > 2.7 && lastOrder(base.velocity) > 1.7,
);
claim("with μ = 0 the error does not fall", lastOrder(plain.velocity) < 0.5);
claim(
  "P3/P2 gains about one order",
  (["velocity", "pressure"] as const).every((of) => lastOrder(cubic[of]) > lastOrder(base[of]) + 0.7),
);
claim(
  "μ = 0.05 h changes the finest error by less than a factor of 2",
  Math.abs(Math.log2(scaled.finest / base.finest)) < 1,
);
claim(
  "with a large pressure, μ = 10 h has a lower order than μ = 10",
  lastOrder(largeScaled.velocity) < lastOrder(large.velocity),
);
claim(
  "the pressure's error falls at least as fast as the step",
  lastOrder(linear.pressure) > 1 && lastOrder(root.pressure) > 0.5,
);

// De Frutos, García-Archilla and Novo (2019), tables 1 to 3: on a coarse mesh the wake needs grad-div to shed vortices.
import { type Cell, printTable } from "../lib/table.ts";
import { type Changes, casePath, claim, JOHN, solve } from "../lib/validation.ts";

/** Unknowns, μ, steps in a unit of time, and then the largest drag, its time, the largest lift, its time, and dp. */
const PAPER = [
  [7709, 0, 640, 2.9514, 3.9297, 0.0012, 0.9438, -0.1281],
  [7709, 0.01, 640, 2.9524, 3.9297, 0.2189, 6.8531, -0.1034],
  [7709, 0.01, 1280, 2.9524, 3.9297, 0.28, 6.1617, -0.1096],
  [16961, 0, 5120, 2.9507, 3.932, 0.0531, 6.7602, -0.1164],
  [16961, 0.001, 5120, 2.9507, 3.9324, 0.1638, 6.8057, -0.1041],
  [16961, 0.01, 5120, 2.9528, 3.9334, 0.4618, 5.9061, -0.1104],
  [16961, 0.1, 5120, 2.9584, 3.9383, 0.5668, 5.4053, -0.0987],
];
/** Small cells on the cylinder and large ones in the wake, which the paper's accurate drag and lost lift suggest. */
const COARSE_WAKE = { "mesh.size": 0.08, "mesh.holes[0].size": 0.005, "mesh.growth": 0.25 };

const rows: Cell[][] = [];
const enter = (name: string, [unknowns, gradDiv, rate, ...values]: number[]): number =>
  rows.push([name, unknowns, String(gradDiv), `1/${rate}`, ...values.map((value) => value.toFixed(4))]);

async function run(name: string, mesh: Changes, gradDiv: number, rate = 640): Promise<{ drag: number; lift: number }> {
  const time = { end: 8, step: 1 / rate, scheme: "projection" };
  const { unknowns, monitors } = await solve(casePath("cylinder-2d3"), { ...mesh, gradDiv, time });
  const { drag, lift, dp } = monitors;
  enter(name, [unknowns, gradDiv, rate, drag.max, drag.maxAt, lift.max, lift.maxAt, dp.last]);
  return { drag: drag.max, lift: lift.max };
}

const sweep = [];
for (const gradDiv of [0, 0.001, 0.01, 0.1]) sweep.push(await run("coarse wake", COARSE_WAKE, gradDiv));
await run("coarse wake", COARSE_WAKE, 0.01, 1280);
const even = [await run("finer wake", {}, 0), await run("finer wake", {}, 0.01)];
for (const published of PAPER) enter("paper", published);
rows.push(["John", "", "", "", ...Object.values(JOHN).map((value) => value.toFixed(4))]);

printTable(["", "unknowns", "μ", "step", "largest drag", "at t", "largest lift", "at t", "dp at t = 8"], rows);
const [plain, , stabilised] = sweep;
const miss = ({ lift }: { lift: number }): number => Math.abs(lift - JOHN.lift);
claim(
  "with the coarse wake the drag is within 0.5% of John's for μ = 0 and 0.01",
  [plain, stabilised].every(({ drag }) => Math.abs(drag / JOHN.drag - 1) < 0.005),
);
claim(
  "there the lift is below 0.05 with μ = 0, and above 0.2 with μ = 0.01",
  plain.lift < 0.05 && stabilised.lift > 0.2,
);
claim("with the finer wake too, μ = 0.01 brings the lift nearer to John's", miss(even[1]) < miss(even[0]));

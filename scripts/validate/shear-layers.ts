// Huang and Shen's double shear layers at t = 1.2, for each order, beside an independent NumPy run of the scheme.
// It fails if a stable run misses that run's values, or if a run is wrong without a warning.
import { SolverError, simulate } from "../../src/index.ts";

interface Layer {
  name: string;
  rho: number;
  viscosity: number;
  modes: number;
  step: number;
  /** By order: energy, enstrophy and least η. */
  independent: Record<number, number[]>;
}

const LAYERS: Layer[] = [
  {
    ...{ name: "thick", rho: 30, viscosity: 1e-4, modes: 128, step: 8e-4 },
    independent: {
      1: [0.1, 8.0, 0.49],
      2: [0.42514, 32.32, 0.99997],
      3: [0.4251620366, 32.191831, 1],
      4: [0.4251621288, 32.192329, 1],
    },
  },
  {
    ...{ name: "thin", rho: 100, viscosity: 5e-5, modes: 256, step: 3e-4 },
    independent: { 2: [0.29, 37, 0.78], 3: [0.4694435623, 57.84549, 1], 4: [0.4694436387, 57.845997, 1] },
  },
];
const STABLE_ORDERS = [3, 4];

const caseOf = ({ rho, viscosity, modes, step }: Layer, order: number, scheme: "sav" | "bdf") => ({
  fourier: { size: [1, 1], modes: [modes, modes] },
  viscosity,
  initial: [`tanh(${rho} * (y <= 0.5 ? y - 0.25 : 0.75 - y))`, "0.05 * sin(2 * pi * x)"],
  time: { end: 1.2, step, order, scheme },
});

const timeIn = (message: string): string => `t = ${Number(/t = (\d+(\.\d+)?)/.exec(message)?.[1]).toFixed(2)}`;

async function plainOutcome(layer: Layer, order: number): Promise<string> {
  try {
    await simulate(caseOf(layer, order, "bdf"));
    return "finishes";
  } catch (error) {
    if (error instanceof SolverError) return `blows up, ${timeIn(error.message)}`;
    throw error;
  }
}

async function row(layer: Layer, order: number): Promise<(string | number)[]> {
  const warnings: string[] = [];
  const { monitors } = await simulate(
    {
      ...caseOf(layer, order, "sav"),
      monitors: { energy: { measure: "energy" }, enstrophy: { measure: "enstrophy" }, eta: { measure: "eta" } },
    },
    { onWarning: (message) => warnings.push(message) },
  );
  const [energy, enstrophy] = [monitors.energy.last, monitors.enstrophy.last];
  const stable = STABLE_ORDERS.includes(order);
  const expected = layer.independent[stable ? order : 4];
  const holds = stable
    ? Math.abs(energy - expected[0]) < 1e-9 && Math.abs(enstrophy - expected[1]) < 2e-6 && warnings.length === 0
    : Math.abs(enstrophy / expected[1] - 1) < 0.01 || warnings.length > 0;
  if (!holds) process.exitCode = 1;
  const digits = stable ? [10, 8, 5] : [2, 2, 2];
  const own = [energy, enstrophy, monitors.eta.min].map((value, i) => Number(value.toPrecision(digits[i])));
  const warned = warnings.length > 0 ? timeIn(warnings[0]) : "none";
  const plain = await plainOutcome(layer, order);
  return [layer.name, order, own.join(", "), layer.independent[order]?.join(", ") ?? "not run", warned, plain];
}

console.log("| layer | order | energy, enstrophy, least η | independent | first warning | `scheme: bdf` |");
console.log("|---|---:|---|---|---|---|");
for (const layer of LAYERS) {
  for (const order of [1, 2, 3, 4, 5]) console.log(`| ${(await row(layer, order)).join(" | ")} |`);
}

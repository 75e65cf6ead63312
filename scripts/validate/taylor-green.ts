// The Taylor-Green vortex at Re 1600 on 128³ modes, until they no longer resolve it.
// --modes N and --end T change the run. It fails if a value is off before the warning of too few modes.
import { parseArgs } from "node:util";
import { createSimulation } from "../../src/index.ts";

/** Time, mean energy and mean enstrophy of the 512³ spectral run of the high-order CFD workshop. */
const WORKSHOP = [
  [1, 0.124515267367, 0.41505496],
  [2, 0.12391676584, 0.566047789],
  [3, 0.123023878593, 0.901208117],
  [4, 0.121508194351, 1.652964003],
  [5, 0.118435751357, 3.301698786],
  [6, 0.11358111274, 4.42476078],
];
const ALLOWED = { energy: 1e-4, enstrophy: 1e-2 };

const { values } = parseArgs({ options: { modes: { type: "string" }, end: { type: "string" } }, strict: false });
const modes = Number(values.modes ?? 128);
const warnings: string[] = [];
const scale = 1 / (2 * Math.PI) ** 3;
const simulation = await createSimulation(
  {
    fourier: { size: Array(3).fill(2 * Math.PI), modes: Array(3).fill(modes) },
    viscosity: 1 / 1600,
    initial: ["sin(x) * cos(y) * cos(z)", "-cos(x) * sin(y) * cos(z)", 0],
    time: { end: Number(values.end ?? 6), step: 0.8 / modes, order: 4 },
    monitors: { energy: { measure: "energy", scale }, enstrophy: { measure: "enstrophy", scale } },
  },
  { onWarning: (message) => warnings.push(message) },
);

console.log("| t | energy | workshop | relative gap | enstrophy | workshop | relative gap | warned |");
console.log(`|${"---:|".repeat(7)}---|`);
for await (const { time, monitors } of simulation) {
  const published = WORKSHOP.find(([own]) => Math.abs(own - time) < 1e-9);
  if (!published) continue;
  const cells = Object.entries(ALLOWED).flatMap(([name, allowed], i) => {
    const gap = Math.abs(monitors[name] / published[i + 1] - 1);
    if (!(gap <= allowed) && warnings.length === 0) process.exitCode = 1;
    return [monitors[name].toPrecision(9), published[i + 1].toPrecision(9), gap.toExponential(0)];
  });
  console.log(`| ${[published[0], ...cells, warnings.length > 0 ? "yes" : "no"].join(" | ")} |`);
}
for (const warning of warnings) console.log(`\n${warning}`);
simulation.dispose();

// The error in the cylinder's largest drag and lift against the seconds of a whole process, on one thread.
//   --no-peer  only our own runs
// The plot goes to results/work-precision.html and .png.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chartLibrary } from "../../src/node/chart-library.ts";
import { chartFigure, type Line } from "../../src/output/report/charts.ts";
import { html } from "../../src/output/report/html.ts";
import { page } from "../../src/output/report/page.ts";
import { launchChromium } from "../../test/support/chromium.ts";
import { cylinderMesh } from "../lib/cylinder-mesh.ts";
import { timeEddyline, timePeer } from "../lib/processes.ts";
import { printTable } from "../lib/table.ts";
import { ROOT } from "../setup/shell.mjs";

/** John (2004). The lift has five digits, so an error below 2e-5 says nothing. */
const REFERENCE = { drag: 2.950921575, lift: 0.47795 };

type Setting = [degree: number, scale: number, order: number, tolerance: number];

interface Point {
  series: string;
  setting: Setting;
  unknowns: number;
  steps: number;
  seconds: number;
  drag: number;
  lift: number;
}

/** Each degree over meshes, with steps fine enough for the finest. */
const OVER_MESHES: Setting[] = [
  ...[2.5, 1.6, 1, 0.7].map((scale): Setting => [2, scale, 4, 1e-5]),
  ...[4, 2.5, 1.6].map((scale): Setting => [3, scale, 5, 1e-6]),
  ...[4, 2.5, 2].map((scale): Setting => [4, scale, 5, 1e-6]),
];
const OVER_STEPS = [2, 3, 4, 5].flatMap((order) => [1e-4, 1e-5, 1e-6].map((tol): Setting => [3, 2.5, order, tol]));
const PEER: Setting[] = [
  [2, 2.5, 4, 1e-5],
  [3, 4, 5, 1e-6],
  [3, 2.5, 5, 1e-6],
];

function ours(setting: Setting): Point {
  const [degree, scale, order, tolerance] = setting;
  const set = [
    `mesh=${cylinderMesh(2, scale)}`,
    `degree=${degree}`,
    `time.order=${order}`,
    `time.tolerance=${tolerance}`,
  ];
  const { seconds, output } = timeEddyline("examples/cylinder.yaml", set);
  const { unknowns, steps, monitors } = output;
  const series = `Eddyline, degree ${degree}`;
  return { series, setting, unknowns, steps, seconds, drag: monitors.drag.max, lift: monitors.lift.max };
}

function peer(setting: Setting): Point {
  const [degree, scale, order, tolerance] = setting;
  const flags = `--degree ${degree} --order ${order} --tolerance ${tolerance} --convection implicit`.split(" ");
  const { seconds, output } = timePeer(cylinderMesh(2, scale), flags);
  const { unknowns, steps, dragMax, liftMax } = output;
  return { series: "DOLFINx", setting, unknowns, steps, seconds, drag: dragMax, lift: liftMax };
}

const errorOf = (point: Point, force: "drag" | "lift"): number => Math.abs(point[force] / REFERENCE[force] - 1);

function print(points: Point[]): void {
  printTable(
    ["", "degree", "unknowns", "order", "tolerance", "steps", "seconds", "error in drag", "error in lift"],
    points.map((point) => {
      const [degree, , order, tolerance] = point.setting;
      const errors = [errorOf(point, "drag"), errorOf(point, "lift")].map((error) => error.toExponential(1));
      const { series, unknowns, steps, seconds } = point;
      return [series.split(",")[0], degree, unknowns, order, tolerance.toExponential(), steps, seconds, ...errors];
    }),
  );
}

async function plot(points: Point[]): Promise<void> {
  const charts = (["drag", "lift"] as const).map((force) => {
    const lines = [...new Set(points.map(({ series }) => series))].map((name): Line => {
      const own = points.filter(({ series }) => series === name).sort((a, b) => a.seconds - b.seconds);
      const y = own.map((point) => Math.log10(errorOf(point, force)));
      return { name, look: "dots", x: own.map(({ seconds }) => Math.log10(seconds)), y };
    });
    return chartFigure({ title: `Relative error in the largest ${force}`, xLabel: "seconds", log: "xy", lines });
  });
  const body = html`<div id="plots" style="display: grid; grid-template-columns: 1fr 1fr; gap: 12px">${charts}</div>`;
  const file = join(ROOT, "results/work-precision");
  mkdirSync(join(ROOT, "results"), { recursive: true });
  writeFileSync(`${file}.html`, page("Work and precision", body, chartLibrary()));
  const browser = await launchChromium();
  try {
    const tab = await browser.newPage();
    await tab.goto(pathToFileURL(`${file}.html`).href);
    await tab.locator("#plots").screenshot({ path: `${file}.png` });
  } finally {
    await browser.close();
  }
}

const points = [...OVER_MESHES.map(ours), ...(process.argv.includes("--no-peer") ? [] : PEER.map(peer))];
print(points);
print(OVER_STEPS.map(ours));
await plot(points);

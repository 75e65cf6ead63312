// A chart is a figure that carries its data as JSON. The script below draws it with uPlot when the page opens.
import { type Html, html } from "./html.ts";

/** The text of uPlot's `uPlot.iife.min.js` and `uPlot.min.css`. */
export interface ChartLibrary {
  script: string;
  style: string;
}

export interface Line {
  name: string;
  /** Rising. */
  x: number[];
  y: number[];
  /** By default a plain line. `dots` marks the points, and `guide` is dashed. */
  look?: "steps" | "dots" | "guide";
  /** Its place in the cycle of colours; by default its place in the chart. */
  colour?: number;
}

export interface Chart {
  title: string;
  xLabel: string;
  lines: Line[];
  /** The axes on which the values given are common logarithms. */
  log?: "y" | "xy";
}

export function chartFigure(chart: Chart): Html {
  return html`<figure class="card"><figcaption><span>${chart.title}</span><output></output></figcaption>
<div class="chart" data-chart='${JSON.stringify(chart)}'></div></figure>\n`;
}

export const CHART_SCRIPT = `
const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue("--" + name);
const show = (value, digits) => {
  const rounded = Number(value.toPrecision(digits)), size = Math.abs(rounded);
  return size && (size < 1e-3 || size >= 1e6) ? rounded.toExponential().replace("e+", "e") : String(rounded);
};

function logTicks(low, high, most) {
  const within = (factors, every) => {
    const found = [];
    for (let power = Math.floor(low / every) * every; power <= high; power += every)
      found.push(...factors.map((factor) => power + Math.log10(factor)));
    return found.filter((value) => value >= low && value <= high);
  };
  const fine = [[1, 1.5, 2, 3, 4, 5, 7], [1, 2, 5], [1, 3]].map((factors) => within(factors, 1));
  return fine.find((ticks) => ticks.length <= most) ?? within([1], Math.ceil((high - low) / most));
}

function padded(isLog, isWhole) {
  return (_, low, high) => {
    if (low === null) return [0, 1];
    if (isWhole) return [low - 0.5, high + 0.5];
    const size = Math.max(Math.abs(low), Math.abs(high));
    const least = isLog ? (0.5 - (high - low)) / 2 : high > low ? 1e-11 * size : size / 10 || 1;
    const margin = Math.max(least, (high - low) / 16);
    return [low - margin, high + margin];
  };
}

function linearTicks(low, high, most, isWhole) {
  const power = 10 ** Math.floor(Math.log10((high - low) / most));
  const step = Math.max(isWhole ? 1 : 0, power * ([1, 2, 5].find((factor) => (high - low) / (factor * power) <= most) ?? 10));
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.min(most + 1, Math.floor(high / step) - first + 1) }, (_, i) => (first + i) * step);
}

// uPlot gives up on ticks for a narrow range, so they are chosen here, and its own search gets one step that passes.
function axis(isLog, isWhole, most, unit = 1) {
  const rule = { stroke: () => colour("rule"), width: 1 };
  return {
    stroke: () => colour("soft"), grid: rule, ticks: { ...rule, size: 4 }, gap: 3,
    font: "12px " + getComputedStyle(document.body).fontFamily,
    incrs: [5], space: 0,
    splits: (plot, _, low, high) => (isLog ? logTicks(low, high, most(plot)) : linearTicks(low, high, most(plot), isWhole)),
    values: (_, ticks) => ticks.map((value) => (isLog ? show(10 ** value, 3) : show(value * unit, 13))),
  };
}

function draw(holder) {
  const { xLabel, lines, log = "" } = JSON.parse(holder.dataset.chart);
  const [logX, logY, isWhole] = [log.includes("x"), log.includes("y"), lines[0]?.look === "steps"];
  // uPlot draws no axis for values of more than 17 digits, which a run that blows up has.
  const peak = Math.max(...lines.flatMap(({ y }) => y.map(Math.abs)));
  const unit = peak > 1e12 ? 10 ** Math.floor(Math.log10(peak)) : 1;
  const reading = (value) => (value == null ? "none" : show(logY ? 10 ** value : value * unit, 7));
  const timeRange = (plot, low, high) => [low === plot.data[0][0] ? 0 : low, high];
  const size = () => ({ width: holder.clientWidth, height: logX ? Math.min(400, holder.clientWidth) : 200 });
  const xAxis = axis(logX, false, (plot) => Math.max(3, Math.floor(plot.width / 60)));
  const tell = (plot) => {
    const i = plot.cursor.idx, [x, y] = plot.data;
    holder.parentNode.querySelector("output").textContent =
      i == null || logX ? "" : reading(y[i]) + " at " + xLabel + " = " + show(x[i], 6);
  };
  const plot = new uPlot({
    ...size(),
    padding: [8, 14, 0, 0],
    legend: { show: logX, live: false, markers: { dash: (_, i) => (lines[i - 1].look === "guide" ? "dashed" : "solid") } },
    cursor: { y: false, drag: { x: !logX } },
    hooks: { setCursor: [tell] },
    scales: {
      x: { time: false, range: logX ? padded(true) : timeRange },
      y: { range: padded(logY, isWhole) },
    },
    axes: [
      { ...xAxis, size: 22, label: xLabel, labelFont: xAxis.font, labelSize: 16 },
      {
        ...axis(logY, isWhole, () => (logX ? 9 : 7), unit),
        size: (_, labels) => 14 + 7 * Math.max(3, ...(labels ?? []).map((label) => label.length)),
      },
    ],
    series: [{}, ...lines.map(({ name, look, x, colour: hue }, i) => ({
      label: name, spanGaps: logX, pxAlign: look === "steps",
      stroke: () => colour("series" + ((hue ?? i) % 6)),
      width: look === "guide" ? 1 : 1.6,
      dash: look === "guide" ? [6, 4].map((length) => length * devicePixelRatio) : undefined,
      paths: look === "steps" ? uPlot.paths.stepped({ align: -1 }) : undefined,
      points: { show: look === "dots" || x.length === 1, size: 7, fill: () => colour("card") },
    }))],
  }, uPlot.join(lines.map(({ x, y }) => [x, y.map((value) => value && value / unit)])), holder);
  new ResizeObserver(() => requestAnimationFrame(() => plot.setSize(size()))).observe(holder);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => plot.redraw());
}

document.querySelectorAll(".chart").forEach(draw);
`;

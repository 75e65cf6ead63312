// An unsteady pass judges its error by how far it has moved from the passes before.
import type { AccuracyGoal } from "../../case/case.ts";
import { InputError } from "../../errors.ts";
import type { HistoryIndicators } from "../../fem/adapt/history-indicators.ts";
import type { AdaptiveMesh } from "../../mesh/adapt/adaptive-mesh.ts";
import { dot, sum } from "../../numerics/dense.ts";
import { summarizeMonitor } from "../run-statistics.ts";
import { type Finding, type Findings, normalized, unitOf } from "./findings.ts";
import { goalMonitors, type Pass } from "./pass.ts";

/** The fraction of the refinement that goes by the energy norm, since the adjoints of single moments miss slow effects. */
const ENERGY_FRACTION = 0.15;
/**
 * The errors of two passes are taken to differ by a factor from `least` to `most`. The ratio of the last two changes
 * counts up to `observed`, since the earlier one may be small by chance.
 */
const RATIO = { least: 0.2, observed: 0.4, most: 0.75 };
const CAUTION = 2;
const TRACE_SAMPLES = 64;

/** A series at even times, less its mean. */
function traceOf(t: Float64Array, y: Float64Array, [from, to]: readonly number[]): number[] {
  let at = 0;
  const samples = Array.from({ length: TRACE_SAMPLES }, (_, i) => {
    const time = from + ((to - from) * (i + 1)) / TRACE_SAMPLES;
    while (at + 1 < t.length && t[at] < time) at++;
    return at === 0 ? y[0] : y[at] + ((y[at - 1] - y[at]) * Math.max(0, t[at] - time)) / (t[at] - t[at - 1]);
  });
  const mean = samples.reduce((total, sample) => total + sample) / TRACE_SAMPLES;
  return samples.map((sample) => sample - mean);
}

/** Whether two passes fluctuate by more than `noise` and out of step, as in chaos. Their figures may then agree by chance. */
function areOutOfStep(trace: number[], other: number[], noise: number): boolean {
  const [size, gap] = [trace, trace.map((sample, i) => sample - other[i])].map((of) =>
    Math.sqrt(dot(of, of) / of.length),
  );
  return size > noise && gap > size / 2;
}

/** If the error falls by the ratio r from one pass to the next, it is r / (1 − r) times the change between them. */
function errorFromChanges(
  change: number,
  earlier: number | undefined,
  expectedRatio: number,
  isErratic: boolean,
): Pick<Finding, "error" | "bound"> {
  // Two passes may agree by chance, so the first pair cannot end the search, and later the pair before has a say.
  if (earlier === undefined) return { error: CAUTION * change, bound: Number.POSITIVE_INFINITY };
  const observed = Math.min(change / earlier || 0, RATIO.observed);
  const ratio = Math.min(Math.max(expectedRatio, observed, RATIO.least), RATIO.most);
  const [seen, foreseen] = [change, ratio * earlier].map((step) => (step * ratio) / (1 - ratio));
  const error = isErratic ? Math.max(seen, change, earlier) : Math.max(seen, foreseen);
  return { error, bound: CAUTION * error };
}

/** The indicators tell how much the error has fallen, unless it can have fallen no more than by `leastRatio`. */
export function unsteadyFindings(pass: Pass, meshes: AdaptiveMesh, leastRatio: number, before?: Finding[]): Findings {
  const { theCase, model, series } = pass;
  const history = pass.history as HistoryIndicators;
  const gather = meshes.gatherer(model.space.mesh);
  const [energy, gaps] = [normalized(gather(history.energy)), meshes.boundaryGaps()];
  const [t, , , ...columns] = series.columns;
  const goals = goalMonitors(theCase).map((monitor, j): Finding => {
    const { figure, key, relative } = (theCase.accuracy as AccuracyGoal[])[j];
    const column = columns[theCase.monitors.indexOf(monitor)];
    const summary = summarizeMonitor(t, column, monitor.window);
    const value = summary[figure];
    if (value === undefined) {
      const message = `the monitor has no ${figure} in its window. If the flow should oscillate, give a later window, or start from a finer mesh.`;
      throw new InputError({ file: theCase.file, line: theCase.lineOf(key), key, message });
    }
    const size = Math.max(Math.abs(summary.max), Math.abs(summary.min));
    const scale = ["frequency", "maxAt", "minAt"].includes(figure) ? Math.abs(value) : size;
    const shift = Math.abs(unitOf(monitor, theCase)) * dot(gaps, gather(history.wallSensitivity[j]));
    const trace = traceOf(t, column, [
      monitor.window?.[0] ?? 0,
      Math.min(monitor.window?.[1] ?? model.duration, model.duration),
    ]);
    const known = { value, scale, geometry: size && (shift * scale) / size, total: sum(history.weighted[j]), trace };
    const last = before?.[j];
    if (!last) return { ...known, error: Number.POSITIVE_INFINITY, bound: Number.POSITIVE_INFINITY };
    const change = Math.abs(value - last.value);
    const isErratic = areOutOfStep(trace, last.trace as number[], relative * Math.abs(summary.mean ?? summary.last));
    const ratio = Math.max(known.total / last.total || 0, leastRatio);
    return { ...known, change, ...errorFromChanges(change, last.change, ratio, isErratic) };
  });
  const fractions = history.weighted.map((parts) =>
    normalized(gather(parts)).map((own, cell) => (1 - ENERGY_FRACTION) * own + ENERGY_FRACTION * energy[cell]),
  );
  return { goals, fractions, energy };
}

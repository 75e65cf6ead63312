// A steady pass measures its error against the solution of one degree more.
import type { EnrichedFlow } from "../../fem/adapt/enriched.ts";
import type { AdaptiveMesh } from "../../mesh/adapt/adaptive-mesh.ts";
import { dot, sum } from "../../numerics/dense.ts";
import { inPhysicalUnits } from "../physical-units.ts";
import { type Finding, type Findings, normalized, unitOf } from "./findings.ts";
import { goalMonitors, type Pass } from "./pass.ts";

/**
 * The difference from the enriched solution misses that one's own error. Near a singularity that is as large as the
 * difference, and where the cells' errors cancel it is a fraction of their root sum of squares. Where the data jump
 * within cells, the two solutions have nearly the same error.
 */
const FACTORS = {
  error: { difference: 1.6, scatter: 0.18, jumps: 2.5 },
  bound: { difference: 1.7, scatter: 0.5, jumps: 4 },
};
const ROUND_OFF = 1e-13;
/** If the pass before proves to have had too small an estimate, this one's grows likewise, by at most this factor. */
const MOST_CORRECTION = 4;
/** The fraction of the refinement that goes by bounds on the cells' errors, which gives smoother meshes. */
const BOUND_FRACTION = 0.6;
/** The fraction that goes to the cells in which an extreme may lie. */
const RIVAL_FRACTION = 0.8;

export function* steadyFindings(
  pass: Pass,
  meshes: AdaptiveMesh,
  isCut: Float64Array,
  before?: Finding[],
): Generator<undefined, Findings> {
  const { theCase, model } = pass;
  const enriched = pass.enriched as EnrichedFlow;
  const monitors = goalMonitors(theCase);
  const solution = pass.kinematic.evolution.completed().solution.view.slice();
  const { errors, energy } = yield* enriched.estimate(model, solution, monitors);
  const [values, better] = [pass.flow, inPhysicalUnits(enriched.flow, theCase)].map((flow) => flow.measure());
  const gather = meshes.gatherer(model.space.mesh);
  const gaps = meshes.boundaryGaps();
  const fractions: Float64Array[] = [];
  const rivals: Findings["rivals"] = [];
  const goals = monitors.map((monitor, j): Finding => {
    const [column, unit] = [theCase.monitors.indexOf(monitor), unitOf(monitor, theCase)];
    const [value, { peak }, last] = [values[column], errors[j], before?.[j]];
    const difference = (peak ? monitor.scale * peak.value : better[column]) - value;
    const parts = errors[j].parts.map((part) => unit * part || 0);
    // What the adjoint does not explain is of second order in the solution's error, and is spread as that is.
    const remainder = Math.abs(difference - sum(parts));
    const indicators = parts.map((part, cell) => Math.abs(part) + remainder * energy[cell]);
    const [bounds, explained] = [normalized(errors[j].bounds), sum(parts.map(Math.abs))];
    const steadied = indicators.map(
      (own, cell) => (1 - BOUND_FRACTION) * own + BOUND_FRACTION * explained * bounds[cell],
    );
    // An extreme may be nearly reached in many cells. Once one is refined, the others decide its error.
    const isRival = peak?.shortfalls.map((gap) => Number(Math.abs(monitor.scale) * gap <= Math.abs(difference)));
    const [own, ofRivals] = [steadied, isRival ?? steadied].map(normalized);
    rivals.push(isRival && gather(isRival));
    fractions.push(gather(own.map((fraction, cell) => fraction + RIVAL_FRACTION * (ofRivals[cell] - fraction))));

    const scatter = Math.sqrt(dot(indicators, indicators));
    const jumps = isCut.includes(1) ? remainder + dot(isCut, gather(parts.map(Math.abs))) : 0;
    // That part varies by chance from mesh to mesh, while a pass only halves it.
    const likelyJumps = jumps && Math.max(jumps, (last?.jumps ?? 0) / 2);
    const correction = last
      ? Math.min(Math.abs(value + difference - last.value) / last.error || 1, MOST_CORRECTION)
      : 1;
    const [error, bound] = [FACTORS.error, FACTORS.bound].map((of) =>
      Math.max(
        Math.max(correction, 1) * Math.hypot(of.difference * difference, of.scatter * scatter),
        of.jumps * likelyJumps,
        ROUND_OFF * Math.abs(value),
      ),
    );
    const geometry = Math.abs(unit) * dot(gaps, gather(errors[j].wallSensitivity));
    const total = sum(indicators);
    return { value, error, bound, geometry, total, scale: total, jumps };
  });
  pass.releaseEnriched();
  return { goals, fractions, rivals, energy: gather(energy) };
}

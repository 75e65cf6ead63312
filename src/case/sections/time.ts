import type { Case, Steps, Unsteady } from "../case.ts";
import { LIMITS } from "../limits.ts";
import { childKey, type Problems } from "../problems.ts";
import type { Draft } from "../schema/case.ts";
import { methodOf } from "./domain.ts";

type TimeDraft = Exclude<Draft["time"], string | undefined>;

const DEFAULT_TOLERANCE = 1e-5;
/** Times closer than this, relative to their size, are one time. */
const ROUND_OFF = 1e-12;

/** The ends of the steps: without t = 0, and cut off at `end`. */
function listedTimes(times: number[], end: number, problems: Problems): number[] {
  const fault = times.findIndex((time, i) => i > 0 && time <= times[i - 1]);
  const last = times[times.length - 1];
  if (fault > 0)
    problems.add(
      childKey("time.times", fault),
      `the times must rise, but ${times[fault]} follows ${times[fault - 1]}.`,
    );
  else if (last === 0) problems.add("time.times", "expected a time after 0.");
  else if (end > last * (1 + ROUND_OFF)) problems.add("time.end", `${end} is after the last of "times", ${last}.`);
  return [...times.filter((time) => time > 0 && time < end * (1 - ROUND_OFF)), end];
}

function buildSteps(time: TimeDraft, end: number, problems: Problems): Steps {
  const [first, ...others] = (["step", "tolerance", "times"] as const).filter((key) => key in time);
  for (const key of others) problems.add(`time.${key}`, `give "${first}" or "${key}", not both.`);
  for (const key of ["firstStep", "maxStep"] as const) {
    if (key in time && first && !("tolerance" in time))
      problems.add(`time.${key}`, `this goes with "tolerance", not with "${first}".`);
  }
  for (const key of ["step", "maxStep"] as const) {
    const count = end / (time[key] ?? end);
    if (count > LIMITS.steps)
      problems.add(`time.${key}`, `that makes ${count.toPrecision(3)} steps, and the limit is ${LIMITS.steps}.`);
  }
  const { step, times, tolerance = DEFAULT_TOLERANCE, firstStep, maxStep } = time;
  if (step) return { kind: "fixed", step };
  if (times) return { kind: "list", times: listedTimes(times, end, problems) };
  if (firstStep && maxStep && firstStep > maxStep)
    problems.add("time.firstStep", `${firstStep} is longer than "maxStep", ${maxStep}.`);
  return { kind: "controlled", tolerance, ...(firstStep && { firstStep }), ...(maxStep && { maxStep }) };
}

function checkScheme({ scheme, order, convection, averagedForce }: Unsteady, draft: Draft, problems: Problems): void {
  const method = methodOf(draft);
  if (method === "mesh" && scheme === "sav")
    problems.add("time.scheme", 'sav needs a periodic box ("fourier"). On a mesh, use bdf or projection.');
  if (method === "fourier") {
    if (scheme === "projection")
      problems.add("time.scheme", "projection needs a mesh. In a periodic box, use sav or bdf.");
    if (convection !== "explicit") problems.add("time.convection", "convection is always explicit in a periodic box.");
    if (averagedForce) problems.add("time.averagedForce", "the averaged force needs a mesh.");
  } else if (scheme === "projection" && order > 2)
    problems.add("time.order", `projection has order 1 or 2, not ${order}.`);
}

export function buildTime(draft: Draft, problems: Problems): Case["time"] | undefined {
  const { time } = draft;
  const periodic = methodOf(draft) === "fourier";
  if (time === undefined) return undefined;
  if (time === "steady") {
    if (periodic) problems.add("time", "a steady solution needs a mesh. In a periodic box, give an end time.");
    return { kind: "steady" };
  }
  const end = time.end ?? time.times?.at(-1) ?? Number.NaN;
  if (Number.isNaN(end) && !problems.has("time.times"))
    problems.add("time.end", "this key is missing. Expected a positive number.");
  const steps = buildSteps(time, end, problems);
  const scheme = time.scheme ?? (periodic ? "sav" : "bdf");
  const result: Unsteady = {
    kind: "unsteady",
    end,
    steps,
    order: time.order ?? (scheme === "projection" ? 1 : steps.kind === "controlled" ? 4 : 2),
    convection: time.convection ?? (periodic ? "explicit" : scheme === "projection" ? "semi-implicit" : "implicit"),
    scheme,
    averagedForce: time.averagedForce ?? false,
  };
  checkScheme(result, draft, problems);
  return result;
}

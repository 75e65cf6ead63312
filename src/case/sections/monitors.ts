import type * as z from "zod/mini";
import type { Case, Monitor, Quantity } from "../case.ts";
import { foldName } from "../names.ts";
import { childKey, type Problems } from "../problems.ts";
import type { Draft, monitor } from "../schema/case.ts";
import { methodOf } from "./domain.ts";

const SERIES_COLUMNS = ["t", "step", "order"];
const SAV_MEASURES = ["r", "xi", "eta"];

function buildQuantity(written: z.output<typeof monitor>, key: string, problems: Problems): Quantity {
  const names = (given: string | string[]) => [
    ...new Map([given].flat().map((name) => [foldName(name), name])).values(),
  ];
  const nonZero = (vector: number[], name: string) => {
    if (vector.every((x) => x === 0)) problems.add(`${key}.${name}`, "expected a vector that is not zero.");
    return vector;
  };
  if ("force" in written)
    return { kind: "force", boundaries: names(written.force), direction: nonZero(written.direction, "direction") };
  if ("torque" in written) {
    return {
      kind: "torque",
      boundaries: names(written.torque),
      about: written.about,
      axis: nonZero(written.axis ?? [0, 0, 1], "axis"),
    };
  }
  if ("flux" in written) return { kind: "flux", boundaries: names(written.flux) };
  if ("measure" in written) return { kind: "measure", measure: written.measure };
  return { kind: "probe", component: written.probe, at: written.at, ...(written.minus && { minus: written.minus }) };
}

/** Why the case cannot give the quantity, if it cannot. */
function obstacle(quantity: Quantity, draft: Draft, time: Case["time"] | undefined): string | undefined {
  if ("boundaries" in quantity && methodOf(draft) === "fourier") return "a periodic box has no boundaries.";
  if (quantity.kind !== "measure" || !time) return undefined;
  if (quantity.measure === "gEnergy" && time.kind === "steady")
    return "gEnergy belongs to time steps, but the case is steady.";
  const sav = time.kind === "unsteady" && time.scheme === "sav";
  return SAV_MEASURES.includes(quantity.measure) && !sav
    ? `${quantity.measure} belongs to the sav scheme, in a periodic box.`
    : undefined;
}

function buildWindow(times: number[] | undefined, key: string, problems: Problems): Monitor["window"] {
  if (times && times[1] <= times[0])
    problems.add(key, `expected a start before the end but received [${times.join(", ")}].`);
  return times && [times[0], times[1]];
}

export function buildMonitors(draft: Draft, time: Case["time"] | undefined, problems: Problems): Monitor[] {
  const sharedWindow = buildWindow(draft.window, "window", problems);
  return Array.from(draft.monitors ?? [], ([name, written]) => {
    const key = childKey("monitors", name);
    if (SERIES_COLUMNS.includes(name))
      problems.add(key, `the series has a column "${name}" of its own. Choose another name.`);
    const quantity = buildQuantity(written, key, problems);
    const reason = obstacle(quantity, draft, time);
    if (reason) problems.add(`${key}.${quantity.kind}`, reason);
    const window = buildWindow(written.window, `${key}.window`, problems) ?? sharedWindow;
    return { name, quantity, scale: written.scale ?? 1, ...(window && time?.kind !== "steady" && { window }) };
  });
}

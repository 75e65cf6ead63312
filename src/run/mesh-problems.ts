// A run stops at the first stage that finds a fault. These checks go on past it, so that the user hears of all the
// independent faults of a case at once. They run only when the case is already refused.
import type { Case } from "../case/case.ts";
import { checkDimension } from "../case/dimension.ts";
import { enclosingKeys } from "../case/problems.ts";
import { withDefault } from "../case/salvage.ts";
import { InputError, type Problem } from "../errors.ts";
import type { Mesh } from "../mesh/mesh.ts";

/** A typing mistake should not wait for a mesh larger than this. */
export const MOST_CELLS = 200_000;

/** The problems of the InputError that `work` throws, if it does. */
export async function problemsOf(work: () => unknown): Promise<readonly Problem[]> {
  try {
    await work();
    return [];
  } catch (error) {
    if (error instanceof InputError) return error.problems;
    throw error;
  }
}

/** Adds the problems at keys that `error` has not yet named, in the order of their lines. */
export function withMore(error: InputError, more: readonly Problem[]): InputError {
  const known = new Set(error.problems.map(({ key }) => key));
  const added = more.filter(({ key }) => !key || !known.has(key));
  if (added.length === 0) return error;
  return new InputError([...error.problems, ...added].sort((a, b) => (a.line ?? 0) - (b.line ?? 0)));
}

/** The monitors in fluid at rest between walls, where nothing else can be wrong. */
function monitorsAlone(theCase: Case, faults: readonly Problem[]): Case {
  const faulty = new Set(faults.flatMap(({ key = "" }) => enclosingKeys(key)));
  const entries = theCase.boundaries.filter(({ name }) => !faulty.has(`boundaries.${name}`));
  const lost = theCase.boundaries.filter((entry) => entry.where && !entries.includes(entry)).map(({ name }) => name);
  return {
    ...theCase,
    degree: 2,
    initial: { kind: "rest" },
    force: undefined,
    exact: undefined,
    boundaries: withDefault(entries.map((entry) => ({ ...entry, condition: { kind: "wall" } }))),
    monitors: theCase.monitors.filter(
      ({ name, quantity }) =>
        !faulty.has(`monitors.${name}`) &&
        !("boundaries" in quantity && quantity.boundaries.some((it) => lost.includes(it))),
    ),
  };
}

/** The faults of vectors' lengths, boundaries and monitors. `plan` sets a case up on the mesh, without solving it. */
export async function meshProblems(
  theCase: Case,
  mesh: Mesh,
  plan?: (theCase: Case) => Promise<unknown>,
): Promise<Problem[]> {
  const { assignBoundaries } = await import("../mesh/boundaries/assign.ts");
  const lengths = await problemsOf(() => checkDimension(theCase, mesh.dimension));
  // `where` may choose nothing among facets that are still to be refined.
  const canAssign = !(mesh.deferredLevels && theCase.boundaries.some(({ where }) => where));
  const names = canAssign ? await problemsOf(() => assignBoundaries(mesh, theCase, () => {})) : [];
  const alone = monitorsAlone(theCase, [...lengths.filter(({ key }) => key?.startsWith("monitors")), ...names]);
  const canPlan = plan && alone.monitors.length > 0 && mesh.cellCount <= MOST_CELLS;
  const monitors = canPlan ? await problemsOf(() => plan(alone)) : [];
  return [...lengths, ...names, ...monitors.filter(({ key }) => key?.startsWith("monitors"))];
}

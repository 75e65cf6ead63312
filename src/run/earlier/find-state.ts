// `initial: {from}`: finds the latest solution that an earlier run has left.
import type { Case } from "../../case/case.ts";
import { InputError, type Problem } from "../../errors.ts";
import type { FlowContext } from "../../flow/flow.ts";
import type { Summary } from "../../output/results.ts";
import { decodeState, STATE_FILE, type TimedState } from "../../output/state-file.ts";
import { isPiece, RESULT_FILES } from "../folder.ts";
import type { Host } from "../host.ts";
import { type NewRun, readCheckpointState } from "./from-checkpoint.ts";
import { readFrame } from "./from-vtk.ts";

interface Search extends NewRun {
  host: Host;
}

type Found = TimedState & { file: string };

const READABLE = /\.(state|checkpoint|vt[ui]|pvtu)$/i;
const figure = (time: number): number => Number(time.toPrecision(6));

async function readStateIn(file: string, search: Search): Promise<Found> {
  const { host } = search;
  if (/\.(vt[ui]|pvtu)$/i.test(file)) {
    const reader = { readFile: host.readFile, note: () => {}, memoryLimit: host.memoryLimit() };
    return { ...(await readFrame(file, reader)), file };
  }
  const bytes = await host.readFile(file, "earlier run");
  const found = /\.checkpoint$/i.test(file) ? await readCheckpointState(bytes, file, search) : decodeState(bytes, file);
  return { ...found, file };
}

async function newestIn(folder: string, kind: "fields" | "checkpoints", host: Host): Promise<string[]> {
  const numberOf = (name: string): number => Number(RESULT_FILES[kind].exec(name)?.[1] ?? -1);
  const names = ((await host.listFolder?.(`${folder}/${kind}`)) ?? []).map((name) => `${kind}/${name}`);
  const newest = names
    .filter((name) => numberOf(name) >= 0 && !isPiece(name))
    .sort((a, b) => numberOf(b) - numberOf(a));
  return newest.slice(0, 1).map((name) => `${folder}/${name}`);
}

/** A run that was killed has no last.state, nor has one of a release before that file. */
async function latestOutput(folder: string, search: Search): Promise<Found> {
  const files = [
    ...(await newestIn(folder, "fields", search.host)),
    ...(await newestIn(folder, "checkpoints", search.host)),
  ];
  const faults: Problem[] = [];
  let latest: Found | undefined;
  for (const file of files) {
    try {
      const found = await readStateIn(file, search);
      if (!latest || found.time > latest.time) latest = found;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(...error.problems);
    }
  }
  if (latest) return latest;
  const message =
    `${folder} holds no solution to start from: no ${STATE_FILE}, and no fields or checkpoint that can be used. ` +
    `Run that case again: a run writes ${STATE_FILE} unless it fails or has "output: {state: false}".`;
  throw new InputError([{ message }, ...faults]);
}

async function summaryIn(folder: string, host: Host): Promise<Partial<Summary> | undefined> {
  try {
    return JSON.parse(new TextDecoder().decode(await host.readFile(`${folder}/summary.json`)));
  } catch {
    return undefined;
  }
}

async function findState(from: string, search: Search, warn: FlowContext["warn"]): Promise<Found> {
  const { host } = search;
  const names = await host.listFolder?.(from);
  if (!names && READABLE.test(from)) return readStateIn(from, search);
  const folder = from.replace(/(?<=.)[/\\]+$/, "");
  if (!names && host.listFolder) throw new InputError(`there is no folder ${from}.`);
  // A browser cannot list a folder.
  if (!names || names.includes(STATE_FILE)) return readStateIn(`${folder}/${STATE_FILE}`, search);
  const found = await latestOutput(folder, search);
  const { time = 0, status } = (await summaryIn(folder, host)) ?? {};
  if (status === "failed" || time > found.time * (1 + 1e-9)) {
    warn(
      `The earlier run ${status === "failed" ? "failed" : "stopped"} at t = ${figure(Number(time))}, ` +
        `and the last solution that it left is of t = ${figure(found.time)}. This run starts from that one.`,
    );
  }
  return found;
}

/** The case, with the state that its `initial` names. */
export async function withEarlierState(
  search: Search,
  { note, warn }: Pick<FlowContext, "note" | "warn">,
): Promise<Case> {
  const { theCase, mesh } = search;
  const { initial, domain, time } = theCase;
  if (initial.kind !== "state") return theCase;
  try {
    const found = initial.state ? undefined : await findState(initial.from as string, search, warn);
    const { state } = found ?? (initial as Required<typeof initial>);
    const dimension = domain.kind === "fourier" ? domain.size.length : mesh?.dimension;
    if (state.dimension !== dimension) {
      throw new InputError(`the earlier run is ${state.dimension}D, and this one is ${dimension}D.`);
    }
    const clock = found?.time && time.kind !== "steady" ? `, of t = ${figure(found.time)}. Time starts again at 0` : "";
    if (found) note(`${time.kind === "steady" ? "The first guess" : "The initial state"} is ${found.file}${clock}.`);
    return { ...theCase, initial: { ...initial, state } };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const place = { file: theCase.file, line: theCase.lineOf("initial.from"), key: "initial.from" };
    throw new InputError(error.problems.map((problem) => (problem.file ? problem : { ...problem, ...place })));
  }
}

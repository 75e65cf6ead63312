// Puts a run together. The entries for Node and for the browser both come through here.
import type { Case } from "../case/case.ts";
import { InputError } from "../errors.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { ALONE, type Ranks } from "../kernel/ranks.ts";
import { sourceOf } from "../output/bytes.ts";
import { Archive } from "./archive.ts";
import { createFlow, memoryLimit, meshOf, withInitialState } from "./discretize.ts";
import type { Folder } from "./folder.ts";
import type { Host } from "./host.ts";
import type { RunOptions } from "./options.ts";
import { Run } from "./run.ts";
import { Messages, RunStatistics } from "./run-statistics.ts";
import { caseToResume, newestSavedRun, readSavedRun, type SavedRun } from "./saved-run.ts";
import type { Simulation } from "./simulation.ts";
import { reviewTimes } from "./timetable.ts";
import { WorkTimer } from "./work-timer.ts";

export interface OpenOptions extends Omit<RunOptions, "resume"> {
  /** `true` goes on from the folder's newest checkpoint. */
  resume?: Uint8Array | boolean;
  /** Takes the run's files, in place of any earlier results. The run closes it. */
  folder?: Folder;
  /** The reading of `performance.now()` from which the run's seconds count. */
  began?: number;
  /** Those of the back end. */
  ranks?: Ranks;
}

function findSavedRun({ resume, folder }: OpenOptions, messages: Messages): SavedRun | undefined {
  if (resume instanceof Uint8Array) return readSavedRun(sourceOf(resume));
  if (!resume || !folder) return undefined;
  const saved = newestSavedRun(folder, messages.warn);
  if (saved) return saved;
  messages.note(`There is no checkpoint in ${folder.path} yet, so the run starts from the beginning.`);
  // A summary belongs to a run that has ended, which --resume must not overwrite.
  if (folder.list().includes("summary.json")) messages.note(`The results there now are kept in ${folder.setAside()}.`);
  return undefined;
}

/** The options must have been through `checkOptions`. */
export function openSimulation(theCase: Case, options: OpenOptions, host: Host): Promise<Simulation> {
  return openRun(theCase, options, host);
}

/** As `openSimulation`, but the result also gives access to the flow. */
export async function openRun(given: Case, options: OpenOptions, host: Host): Promise<Run> {
  const { backend, threads, folder, signal, ranks = ALONE } = options;
  const timer = new WorkTimer(options.began);
  const messages = new Messages(options);
  const { note, warn } = messages;
  let kernel: Kernel | undefined;
  const assemble = async (): Promise<Run> => {
    signal?.throwIfAborted();
    const saved = findSavedRun(options, messages);
    if (new Set(ranks.all(saved?.time ?? -1)).size > 1) throw new InputError("The ranks found different checkpoints.");
    const theCase = saved ? caseToResume(given, saved, note) : given;
    kernel = await host.openKernel({ backend, threads, onNote: note });
    const mesh = await meshOf(theCase, host, note, { signal, kernel, saved: saved?.identity });
    if (timer.turnIsOver) await timer.giveWay();
    signal?.throwIfAborted();
    // A closure here would keep the undivided mesh for as long as the run's own closures live.
    const starting = saved
      ? theCase
      : await ranks.collectiveAsync(withInitialState.bind(null, theCase, mesh, host, messages));
    const flow = await createFlow(starting, mesh, { kernel, memoryLimit: memoryLimit(host, kernel), note, warn }, host);
    reviewTimes(theCase, messages);
    const parts = { theCase, flow, kernel, host, timer, messages };
    const statistics = new RunStatistics(parts, mesh);
    if (saved) statistics.restore(saved);
    const run = new Run(parts, statistics, { signal, onProgress: options.onProgress }, saved !== undefined);
    if (folder) {
      const { createRecorders } = await import("./recorders/all.ts");
      const recording = {
        theCase,
        flow,
        folder,
        host,
        ranks,
        series: statistics.series,
        checkpoint: () => run.encode(),
        summary: () => statistics.summary("running"),
        messages,
      };
      const resumed = options.resume === true ? saved?.recorders : undefined;
      run.archive = new Archive(folder, await createRecorders(recording), statistics, ranks, resumed);
      run.newArchive = async () => new Archive(folder, await createRecorders(recording), statistics, ranks);
    }
    return run;
  };
  try {
    const run = await ranks.collectiveAsync(assemble);
    await run.begin();
    return run;
  } catch (error) {
    kernel?.close();
    folder?.close();
    throw error;
  }
}

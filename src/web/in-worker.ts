import type { CaseInput } from "../case/input.ts";
import type { Step } from "../run/options.ts";
import { DISPOSE, type Result, type Simulation } from "../run/simulation.ts";
import type { Progress } from "../time/stepper.ts";
import { pageAddress } from "./files.ts";
import { loadModule } from "./module.ts";
import { checkBrowserOptions, type WorkerOptions } from "./options.ts";
import type { Query } from "./protocol.ts";
import { WorkerLink } from "./worker-link.ts";

/** A Simulation in a worker of its own. Its queries return promises, and disposal ends the worker at once. */
export type WorkerSimulation = Omit<Simulation, Query> & {
  [Name in Query]: (...parameters: Parameters<Simulation[Name]>) => Promise<ReturnType<Simulation[Name]>>;
};

type Size = Pick<Simulation, "dimension" | "unknowns">;

function remoteSimulation(link: WorkerLink, size: Size): WorkerSimulation {
  const dispose = (): void => link.close(new Error("The simulation has been disposed of."));
  return {
    ...size,
    get progress() {
      return link.progress as Progress;
    },
    async *[Symbol.asyncIterator]() {
      for (let step = await link.call<Step | undefined>("step"); step; step = await link.call("step")) yield step;
    },
    run: () => link.call("run"),
    fields: () => link.call("fields"),
    evaluate: (point) => link.call("evaluate", point),
    spectrum: () => link.call("spectrum"),
    series: () => link.call("series"),
    summary: () => link.call("summary"),
    checkpoint: () => link.call("checkpoint"),
    dispose,
    ...({ [DISPOSE]: dispose } as unknown as Disposable),
  };
}

/** As `createSimulation`, in a worker. The case must be data: expressions, and no functions. */
export async function createWorkerSimulation(
  input: CaseInput | string | URL,
  options: WorkerOptions = {},
): Promise<WorkerSimulation> {
  checkBrowserOptions(input, options, true);
  const { files, set, resume, signal } = options;
  signal?.throwIfAborted();
  const link = new WorkerLink(options);
  try {
    const data = { files, set, resume, base: pageAddress(), wasm: await loadModule(options.wasm) };
    return remoteSimulation(link, await link.call("start", input instanceof URL ? input.href : input, data));
  } catch (error) {
    link.close(error);
    throw error;
  }
}

/** As `simulate`, in a worker. The case must be data: expressions, and no functions. */
export async function simulateInWorker(input: CaseInput | string | URL, options: WorkerOptions = {}): Promise<Result> {
  const simulation = await createWorkerSimulation(input, options);
  try {
    return { ...(await simulation.run()), series: await simulation.series(), fields: await simulation.fields() };
  } finally {
    simulation.dispose();
  }
}

export * from "../run/api.ts";
export { createWorkerSimulation, simulateInWorker, type WorkerSimulation } from "./in-worker.ts";
export type { Options, WorkerOptions } from "./options.ts";
export { createSimulation, simulate } from "./simulate.ts";

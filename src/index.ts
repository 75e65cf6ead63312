export { createSimulation, type Options, simulate } from "./node/simulate.ts";
export * from "./run/api.ts";

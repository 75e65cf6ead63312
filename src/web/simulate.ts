import type { CaseInput } from "../case/input.ts";
import { complete, type Result, type Simulation } from "../run/simulation.ts";
import { pageAddress } from "./files.ts";
import { loadModule } from "./module.ts";
import { checkBrowserOptions, type Options } from "./options.ts";

/** Sets up a case, or the case file at an address, to be run step by step on this thread. Dispose of it afterwards. */
export async function createSimulation(input: CaseInput | string | URL, options: Options = {}): Promise<Simulation> {
  checkBrowserOptions(input, options, false);
  // Imported late, so that a page that runs only in a worker does not download the solver twice.
  const [{ start }, wasm] = await Promise.all([import("./start.ts"), loadModule(options.wasm)]);
  return start(input instanceof URL ? input.href : input, { ...options, wasm, base: pageAddress() });
}

/** Runs a case, or the case file at an address, to its end on this thread. */
export async function simulate(input: CaseInput | string | URL, options: Options = {}): Promise<Result> {
  return complete(await createSimulation(input, options));
}

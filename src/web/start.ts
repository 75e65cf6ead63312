// Starts a run on the thread that calls it: the page's or a worker's.
import type { Case } from "../case/case.ts";
import { checkCase } from "../case/check.ts";
import type { CaseInput } from "../case/input.ts";
import { LIMITS } from "../case/limits.ts";
import { readCase } from "../case/parse.ts";
import { Kernel } from "../kernel/kernel.ts";
import { connectWasm } from "../kernel/wasm.ts";
import type { Host } from "../run/host.ts";
import { openSimulation } from "../run/open.ts";
import type { Simulation } from "../run/simulation.ts";
import { baseName, download, lookUp, type ReadFile, resolveAddress } from "./files.ts";
import type { Options } from "./options.ts";

export interface StartOptions extends Options {
  wasm: WebAssembly.Module;
  /** The page's address, which a worker does not know. */
  base: string;
}

/** The case, and where its mesh is to be read from. */
async function findCase(
  input: CaseInput | string,
  { files, set, base, signal }: StartOptions,
): Promise<[Case, ReadFile]> {
  const beside = (address: string | URL): ReadFile =>
    files ? lookUp(files) : (path, limit) => download(resolveAddress(path, address), limit, signal);
  if (typeof input !== "string") return [checkCase(input), beside(base)];
  const bytes = await beside(base)(input, LIMITS.caseBytes);
  if (files) return [readCase(bytes, { file: input, set }), lookUp(files)];
  const url = resolveAddress(input, base);
  return [readCase(bytes, { file: baseName(url.pathname), set }), beside(url)];
}

export async function start(input: CaseInput | string, options: StartOptions): Promise<Simulation> {
  const began = performance.now();
  const [theCase, read] = await findCase(input, options);
  const host: Host = {
    openKernel: async () => new Kernel(await connectWasm(options.wasm)),
    readFile: (path) => read(path, LIMITS.meshBytes),
    // In GiB, where the browser tells it at all.
    memoryLimit: () => 2 ** 30 * Math.min(4, (navigator as { deviceMemory?: number }).deviceMemory ?? 4),
  };
  return openSimulation(theCase, { ...options, began }, host);
}

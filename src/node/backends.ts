import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../errors.ts";
import { type Addon, connectAddon } from "../kernel/addon.ts";
import type { Backend, Connection } from "../kernel/connection.ts";
import { Kernel } from "../kernel/kernel.ts";
import { connectWasm } from "../kernel/wasm.ts";

export interface KernelOptions {
  backend?: Backend | "auto";
  /** By default as many as the process may use. */
  threads?: number;
  /** Told why `auto` fell back to WASM. */
  onNote?: (message: string) => void;
}

/** The folder with package.json, seen from the sources or from the bundle. */
export function packageRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, "package.json")) && folder !== dirname(folder)) folder = dirname(folder);
  return folder;
}

export function loadAddon(): Addon {
  return createRequire(import.meta.url)("node-gyp-build")(packageRoot());
}

let wasmModule: WebAssembly.Module | undefined;

const connectors: Record<Backend, () => Promise<Connection>> = {
  native: async () => connectAddon(loadAddon(), process.env.EDDYLINE_INSTRUCTIONS === "baseline"),
  async wasm() {
    wasmModule ??= await WebAssembly.compile(readFileSync(join(packageRoot(), "wasm/build/eddyline.wasm")));
    return connectWasm(wasmModule);
  },
  async petsc() {
    throw new Error("it is not part of this build");
  },
};

async function connect(backend: Backend): Promise<Connection> {
  try {
    return await connectors[backend]();
  } catch (error) {
    const cause = (error as Error).message.split("\n")[0];
    throw new InputError(`The ${backend} back end did not load: ${cause}`);
  }
}

export async function openKernel({ backend = "auto", threads, onNote }: KernelOptions = {}): Promise<Kernel> {
  const connection =
    backend !== "auto"
      ? await connect(backend)
      : await connect("native").catch((error: Error) => {
          onNote?.(`${error.message}. Using WASM instead.`);
          return connect("wasm");
        });
  return new Kernel(connection, threads ?? availableParallelism());
}

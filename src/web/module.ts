import { InputError } from "../errors.ts";
import { download, resolveAddress } from "./files.ts";
import type { Options } from "./options.ts";

const modules = new Map<string, Promise<WebAssembly.Module>>();

async function compile(url: URL): Promise<WebAssembly.Module> {
  try {
    return await WebAssembly.compile(await download(url));
  } catch (error) {
    modules.delete(url.href);
    const remedy =
      error instanceof InputError
        ? "Give its address as the option `wasm`."
        : "It needs a browser with WASM SIMD and exceptions, and 'wasm-unsafe-eval' in any Content-Security-Policy.";
    throw new InputError(`The WASM kernel did not load: ${(error as Error).message.replace(/\.?$/, ".")} ${remedy}`);
  }
}

/** Each address is fetched and compiled once. */
export async function loadModule(wasm: Options["wasm"]): Promise<WebAssembly.Module> {
  if (wasm instanceof WebAssembly.Module) return wasm;
  // Bundlers look for exactly this form, and then copy the file.
  const url = wasm ? resolveAddress(wasm) : new URL("./eddyline.wasm", import.meta.url);
  const module = modules.get(url.href) ?? compile(url);
  modules.set(url.href, module);
  return module;
}

import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../errors.ts";
import { packageRoot } from "../../node/backends.ts";
import { serveSite, siteOf } from "../file-server.ts";
import { print } from "../terminal.ts";

const DEFAULT_PORT = 8173;

/** The solver runs in the browser, so this only hands out the playground's files. */
export async function serve({ port }: { port?: string }): Promise<void> {
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) <= 65535)) {
    throw new InputError(`Expected a port from 0 to 65535 but received "${port}".`);
  }
  const folder = join(packageRoot(), "dist/playground");
  if (!existsSync(join(folder, "eddyline.wasm"))) {
    throw new InputError("The playground was not built. Get Emscripten, then build or install Eddyline again.");
  }
  const site = siteOf(folder);
  const { url } = await (port === undefined
    ? serveSite(site, DEFAULT_PORT).catch(() => serveSite(site))
    : serveSite(site, Number(port)));
  print(`The playground is at ${url} until you press Ctrl-C.`);
}

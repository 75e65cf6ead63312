// The built command line, as users run it.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";

export const CLI = resolve("dist/cli.js");

export function builtCli(args: string[], options = {}) {
  return spawnSync(process.execPath, [CLI, ...args], { encoding: "utf8", ...options });
}

/** Starts `eddyline serve` on a free port. */
export async function servePlayground(cli = CLI) {
  const server = spawn(process.execPath, [cli, "serve", "--port", "0"], { stdio: ["ignore", "pipe", "inherit"] });
  const [line] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
  const url = /http:\S+/.exec(String(line))?.[0];
  if (!url) throw new Error(`eddyline serve gave no address: ${line}`);
  return { url, close: () => server.kill() };
}

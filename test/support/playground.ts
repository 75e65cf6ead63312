import { spawn } from "node:child_process";
import { once } from "node:events";
import { BIN } from "./command-line.ts";

/** Starts `eddyline serve` on a free port. */
export async function servePlayground(bin = BIN) {
  const server = spawn(process.execPath, [bin, "serve", "--port", "0"], { stdio: ["ignore", "pipe", "inherit"] });
  const [line] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
  const url = /http:\S+/.exec(String(line))?.[0];
  if (!url) throw new Error(`eddyline serve gave no address: ${line}`);
  return { url, close: () => server.kill() };
}

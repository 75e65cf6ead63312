// Serves a fixed set of files on loopback. They are read once, so that no request ever becomes a path.
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { InputError } from "../errors.ts";

const LOOPBACK = "127.0.0.1";
const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** The contents for each address, such as `/index.html`. */
export type Site = Record<string, Buffer | string>;

/** The files that lie directly in a folder. */
export function siteOf(folder: string, prefix = "/"): Site {
  const files = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile());
  return Object.fromEntries(files.map(({ name }) => [prefix + name, readFileSync(join(folder, name))]));
}

function answer(site: Site, request: IncomingMessage, response: ServerResponse): void {
  const send = (status: number, body: Buffer | string, type = "text/plain; charset=utf-8"): void => {
    const fixed = { allow: "GET, HEAD", "cache-control": "no-cache", "x-content-type-options": "nosniff" };
    response.writeHead(status, { ...fixed, "content-type": type, "content-length": Buffer.byteLength(body) }).end(body);
  };
  const path = (request.url ?? "/").split("?")[0].replace(/\/$/, "/index.html");
  if (request.method !== "GET" && request.method !== "HEAD") send(405, "Only GET and HEAD are served.\n");
  else if (Object.hasOwn(site, path)) send(200, site[path], TYPES[extname(path)]);
  else send(404, "There is no such file.\n");
}

/** Port 0 is any free one. */
export async function serveSite(site: Site, port = 0): Promise<{ url: string; close(): void }> {
  const server = createServer((request, response) => answer(site, request, response));
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === "EADDRINUSE" ? "it is in use" : message;
    throw new InputError(`Cannot listen on port ${port}: ${cause}. Choose another with --port.`);
  }
  const { address, port: taken } = server.address() as AddressInfo;
  return { url: `http://${address}:${taken}/`, close: () => server.close().closeAllConnections() };
}

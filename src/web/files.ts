// Where a browser gets the files that Node reads from a disk.
import { InputError } from "../errors.ts";
import type { FileContents, Options } from "./options.ts";

export type ReadFile = (path: string, limit: number) => Promise<Uint8Array>;

/** What relative addresses are relative to. */
export function pageAddress(): string {
  return globalThis.document?.baseURI ?? globalThis.location?.href;
}

export function resolveAddress(address: string | URL, base: string | URL = pageAddress()): URL {
  try {
    return new URL(address, base);
  } catch {
    throw new InputError({ file: String(address), message: "this is not an address." });
  }
}

function checkSize(file: string, bytes: number, limit: number): void {
  if (bytes > limit) throw new InputError({ file, message: `it has ${bytes} bytes, and the limit is ${limit}.` });
}

export async function download(url: URL, limit = Infinity, signal?: AbortSignal): Promise<Uint8Array<ArrayBuffer>> {
  const refuse = (cause: string): never => {
    signal?.throwIfAborted();
    throw new InputError({ file: url.href, message: `cannot be fetched: ${cause}.` });
  };
  const failed = (error: Error): never => refuse(error.message.replace(/\.$/, ""));
  const response = await fetch(url, { signal }).catch(failed);
  if (!response.ok) refuse(`the server answered ${`${response.status} ${response.statusText}`.trim()}`);
  // Servers of single-page apps answer so for a file that they lack.
  if (response.headers.get("content-type")?.startsWith("text/html")) refuse("the server sent a web page in its place");
  checkSize(url.href, Number(response.headers.get("content-length")), limit);
  return new Uint8Array(await response.arrayBuffer().catch(failed));
}

export const baseName = (path: string): string => path.slice(path.search(/[^/\\]*$/));

/** A file chosen in a browser has lost its folder, so its name alone finds it too. */
export function lookUp(files: NonNullable<Options["files"]>): ReadFile {
  return async (path, limit) => {
    const name = [path, baseName(path)].find((candidate) => Object.hasOwn(files, candidate));
    if (name === undefined) {
      throw new InputError({ file: path, message: `there is no such file among ${Object.keys(files).join(", ")}.` });
    }
    const blob = new Blob([files[name] as Exclude<FileContents, Uint8Array>]);
    checkSize(path, blob.size, limit);
    return new Uint8Array(await blob.arrayBuffer());
  };
}

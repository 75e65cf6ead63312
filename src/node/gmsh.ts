// Meshing a .geo file with the Gmsh on the PATH.
import { spawn } from "node:child_process";
import { mkdtemp, readFile, rm, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { LIMITS } from "../case/limits.ts";
import { refusal } from "../mesh/wording.ts";

const LONGEST_LOG = 100_000;
const ERRORS_SHOWN = 5;

function runGmsh(path: string, output: string, signal?: AbortSignal): Promise<{ failed: boolean; log: string }> {
  // -3 also meshes a plane geometry. Binary output keeps every digit.
  const flags = ["-3", "-order", "2", "-format", "msh41", "-bin", "-v", "2", "-o", output];
  return new Promise((done, fail) => {
    const gmsh = spawn("gmsh", [resolve(path), ...flags], { stdio: ["ignore", "pipe", "pipe"], signal });
    let log = "";
    for (const stream of [gmsh.stdout, gmsh.stderr]) {
      stream.setEncoding("utf8").on("data", (text: string) => {
        if (log.length < LONGEST_LOG) log += text;
      });
    }
    gmsh.on("close", (status) => done({ failed: status !== 0, log }));
    gmsh.on("error", (error: NodeJS.ErrnoException) => {
      const cause = error.code === "ENOENT" ? "it is not on the PATH" : `it could not be started (${error.code})`;
      const message = `a .geo file needs Gmsh, and ${cause}. Install it from gmsh.info, or give a mesh file`;
      fail(signal?.aborted ? signal.reason : refusal({ file: path, message }));
    });
  });
}

/** The bytes of a second-order mesh of the geometry. A .geo file is a script, and Gmsh runs any command in it. */
export async function meshGeometry(path: string, signal?: AbortSignal): Promise<Uint8Array> {
  const folder = await mkdtemp(join(tmpdir(), "eddyline-gmsh-"));
  try {
    const output = join(folder, "mesh.msh");
    const { failed, log } = await runGmsh(path, output, signal);
    const errors = [...log.matchAll(/Error\s*: (.*)/g)].map((match) => match[1].trim()).slice(0, ERRORS_SHOWN);
    const size = (await stat(output).catch(() => undefined))?.size;
    const refuse = (message: string): never => {
      throw refusal({ file: path, message });
    };
    if (failed || errors.length > 0 || size === undefined)
      refuse(`Gmsh could not mesh it: ${errors.join("; ") || "it stopped without a mesh"}`);
    if (Number(size) > LIMITS.meshBytes) refuse(`its mesh has ${size} bytes, and the limit is ${LIMITS.meshBytes}`);
    return await readFile(output);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

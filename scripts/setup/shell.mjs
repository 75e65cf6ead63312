// Running programs, for the scripts that must work before anything is installed.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

/** A step that cannot go on. Its message says all, so it is shown without a stack trace. */
export class StepError extends Error {}

/** Messages and the tools' output go to standard error, since `npm pack` prints its result on standard output. */
export const say = (/** @type {string} */ message) => console.error(message);

/** @param {string} program */
export function onPath(program) {
  const endings = process.platform === "win32" ? [".exe", ".cmd", ".bat"] : [""];
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.some((folder) => endings.some((ending) => existsSync(join(folder, program + ending))));
}

/** @type {(program: string, args: string[], input?: string) => boolean} */
export const succeeds = (program, args, input = "") => spawnSync(program, args, { input }).status === 0;

/**
 * @param {string} program
 * @param {string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} [options] `env` adds to this process's.
 */
export function run(program, args, options = {}) {
  const env = { ...process.env, ...options.env };
  const { status, signal, error } = spawnSync(program, args, { cwd: ROOT, stdio: ["inherit", 2, 2], ...options, env });
  if (status === 0) return;
  throw new StepError(`\`${[program, ...args].join(" ")}\` failed: ${error?.message ?? signal ?? `status ${status}`}`);
}

/**
 * Runs a script of an installed npm package.
 * @param {string} script Its path within node_modules.
 * @param {string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 */
export function runInstalled(script, args, options) {
  run(process.execPath, [join(ROOT, "node_modules", script), ...args], options);
}

/** @param {() => void | Promise<void>} body A script's work. */
export async function main(body) {
  try {
    await body();
  } catch (error) {
    if (!(error instanceof StepError)) throw error;
    say(error.message);
    process.exitCode = 1;
  }
}

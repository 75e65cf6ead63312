import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "../setup/shell.mjs";

/**
 * The names, sizes and times of these files, and of all in these folders.
 * @param {string[]} paths From the project's root.
 * @returns {string}
 */
export function stateOf(paths) {
  const lines = paths.map((path) => {
    const stats = statSync(join(ROOT, path), { throwIfNoEntry: false });
    if (!stats?.isDirectory()) return `${path} ${stats?.size} ${stats?.mtimeMs}`;
    return stateOf(readdirSync(join(ROOT, path)).map((name) => join(path, name)));
  });
  return lines.join("\n");
}

/**
 * Does `work`, unless `state` is what it was when the work last succeeded.
 * @param {string} stamp The file that remembers.
 * @param {() => string} state
 * @param {() => void | Promise<void>} work
 */
export async function unlessCurrent(stamp, state, work) {
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === state()) return;
  rmSync(stamp, { force: true });
  await work();
  mkdirSync(dirname(stamp), { recursive: true });
  writeFileSync(stamp, state());
}

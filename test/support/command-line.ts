import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const BIN = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

/** Starts a program in a folder. `done` gives its status and output. */
export function launch(cwd, program, ...args) {
  const child = spawn(program, args, { cwd });
  onTestFinished(() => child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  for (const name of Object.keys(output)) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  return { child, done: once(child, "close").then(([status]) => ({ status, ...output })) };
}

/** Runs the built command line in a folder, to its end. */
export function eddyline(cwd, ...args) {
  return launch(cwd, process.execPath, BIN, ...args).done;
}

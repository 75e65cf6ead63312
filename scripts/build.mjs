// Builds the parts named (native, wasm, js), or all of them. Only what changed is compiled again.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

/** @type {(program: string, ...args: string[]) => void} */
const run = (program, ...args) => void execFileSync(program, args, { stdio: "inherit" });

/** @type {Record<string, () => void>} */
const parts = {
  native() {
    const recipe = `${readFileSync("binding.gyp")}${execFileSync(process.execPath, ["scripts/kernel-sources.mjs"])}`;
    if (!existsSync("build/recipe") || readFileSync("build/recipe", "utf8") !== recipe) {
      run("npx", "node-gyp", "configure", "--loglevel=error");
      writeFileSync("build/recipe", recipe);
    }
    run("make", "-s", "-j2", "-C", "build");
  },
  wasm: () => run("make", "-s", "-j2", "-C", "wasm"),
  js: () => run("npx", "tsdown", "--log-level", "warn"),
};

const asked = process.argv.slice(2);
for (const part of asked.length > 0 ? asked : Object.keys(parts)) parts[part]();

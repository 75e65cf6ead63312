// What is made from the TypeScript sources.
import { join } from "node:path";
import { ROOT, runInstalled } from "../setup/shell.mjs";
import { stateOf, unlessCurrent } from "./stale.mjs";

const SOURCES = ["src", "package.json", "package-lock.json", "tsconfig.json", "tsdown.config.ts"];

export function buildBundles() {
  unlessCurrent(
    join(ROOT, "build/js.stamp"),
    () => stateOf([...SOURCES, "dist/cli.js"]),
    () => runInstalled("tsdown/dist/run.mjs", ["--log-level", "warn"]),
  );
}

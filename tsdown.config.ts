// Libraries are bundled in: Node starts sooner, and a page needs no bundler. scripts/build/bundles.mjs picks by name.
import { fileURLToPath } from "node:url";
import { defineConfig, type Rolldown, type UserConfig } from "tsdown";
import { groupedFiles } from "./scripts/build/file-groups.ts";
import { licences } from "./scripts/build/licences.ts";
import { withoutDescriptions } from "./scripts/build/without-descriptions.ts";
import { workerInParts } from "./scripts/build/worker-files.ts";

const common: UserConfig = {
  fixedExtension: false,
  dts: false,
  target: "es2022",
  checks: { pluginTimings: false },
  deps: { alwaysBundle: [/./], onlyBundle: false },
};
const browser: UserConfig = { ...common, platform: "browser", minify: true };

const withoutNodeParts: Rolldown.Plugin = {
  name: "without-node-parts",
  resolveId: {
    order: "pre",
    filter: { id: /\/(recorders\/all|distributed\/distribute)\.ts$/ },
    handler: () => fileURLToPath(new URL("src/web/absent.ts", import.meta.url)),
  },
};

/** Node takes a millisecond or two for each file, and a usual run would load a hundred. */
const NODE_FILES = {
  "common.js": /\/src\/(errors|node\/version)\.ts$/,
  "simulation.js": /\/src\/(node\/simulate|time\/multipliers|run\/recorders\/(all|report))\.ts$/,
  "finite-elements.js": /\/src\/(mesh\/(load|readers\/read)|fem\/(model|fem-flow))\.ts$/,
  "command-line.js": /\/src\/cli\/(exit|flags|launch)\.ts$/,
  "run-command.js": /\/src\/cli\/commands\/run\.ts$/,
};

export default defineConfig([
  {
    ...common,
    name: "node",
    entry: { index: "src/index.ts", cli: "src/cli/main.ts" },
    clean: ["dist/*.js", "dist/chunks"],
    // Only comments go. Names and lines stay, for stack traces.
    minify: { compress: false, mangle: false, codegen: { removeWhitespace: false } },
    ...groupedFiles(NODE_FILES, () => true, [licences()], "chunks/[name].js"),
  },
  {
    ...browser,
    name: "browser",
    entry: { index: "src/web/index.ts" },
    outDir: "dist/browser",
    clean: ["dist/browser/*.js"],
    plugins: [withoutNodeParts, withoutDescriptions, licences()],
  },
  {
    ...browser,
    name: "worker",
    entry: { worker: "src/web/worker.ts" },
    outDir: "dist/browser",
    clean: false,
    // One file, for those who serve it themselves.
    outputOptions: { codeSplitting: false },
    plugins: [withoutNodeParts, withoutDescriptions],
  },
  {
    ...browser,
    name: "worker-parts",
    entry: { "worker-core": "src/web/worker.ts" },
    outDir: "dist/browser",
    clean: false,
    ...workerInParts([withoutNodeParts, withoutDescriptions]),
  },
  {
    ...browser,
    name: "report",
    entry: { report: "src/web/report/main.ts" },
    outDir: "dist/viewer",
    // One plain script, which a report holds as text.
    format: "iife",
    outputOptions: { codeSplitting: false, entryFileNames: "[name].js" },
    plugins: [licences()],
  },
  {
    ...common,
    name: "types",
    entry: { index: "src/index.ts", browser: "src/web/index.ts", worker: "src/web/worker.ts" },
    outDir: "dist/types",
    dts: { emitDtsOnly: true },
    banner: { dts: '/// <reference lib="esnext.disposable" />' },
  },
  {
    ...browser,
    name: "playground",
    entry: { playground: "src/web/playground/main.ts" },
    outDir: "dist/playground",
    plugins: [licences()],
  },
]);

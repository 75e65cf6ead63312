// Biome, clang-format, and the order of the layers. With --write it mends what it can.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { main, ROOT, run, runInstalled } from "./setup/shell.mjs";

const write = process.argv.includes("--write");
const cpp = ["native", "wasm", "test"].flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
    .filter((file) => /\.(cpp|hpp|h)$/.test(file))
    .map((file) => join(folder, file)),
);

await main(() => runInstalled("@biomejs/biome/bin/biome", ["check", "--error-on-warnings", write ? "--write" : "."]));
await main(() => run("clang-format", [...(write ? ["-i"] : ["--dry-run", "--Werror"]), ...cpp]));
await main(() => runInstalled("tsx/dist/cli.mjs", ["scripts/check-imports.ts"]));

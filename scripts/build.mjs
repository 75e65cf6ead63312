// Builds the parts named, or --all, and only what changed in them.
// With no argument it builds all that the machine's tools allow.
import { buildBundles } from "./build/bundles.mjs";
import { buildAddon, buildWasm } from "./build/kernel.mjs";
import { buildParts } from "./build/parts.mjs";
import { main } from "./setup/shell.mjs";

const parts = { native: () => buildAddon(), wasm: buildWasm, js: buildBundles };
const asked = process.argv.slice(2);

await main(() => buildParts(parts, asked.includes("--all") ? Object.keys(parts) : asked));

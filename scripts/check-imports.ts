// Checks that imports run one way between the layers of src/, and that only the Node layers import Node's modules.
import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { importFaults } from "./lib/layers.ts";
import { ROOT } from "./setup/shell.mjs";

const files = readdirSync(join(ROOT, "src"), { recursive: true, encoding: "utf8" }).filter((file) =>
  file.endsWith(".ts"),
);
const faults = files.flatMap((file) =>
  importFaults(file.replaceAll(sep, "/"), readFileSync(join(ROOT, "src", file), "utf8")),
);
for (const fault of faults) console.error(fault);
console.log(`Checked the imports of ${files.length} files: ${faults.length} faults.`);
process.exitCode = faults.length > 0 ? 1 : 0;

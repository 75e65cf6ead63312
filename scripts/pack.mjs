// Before `npm pack`: builds all that the tarball carries. On Linux that is the addons for x64 and arm64.
// Addons for other systems that lie in prebuilds/ go in as they are.
// With --addon-only it builds just the addon of this system, for the release workflow.
import { prebuild } from "./build/prebuild.mjs";
import { main, run } from "./setup/shell.mjs";
import { GNU_TRIPLES } from "./setup/tools.mjs";

await main(() => {
  if (!process.argv.includes("--addon-only")) {
    run(process.execPath, ["scripts/setup.mjs", "pack"]);
    run(process.execPath, ["scripts/build.mjs", "wasm", "js", "types", "playground"]);
  }
  for (const arch of process.platform === "linux" ? Object.keys(GNU_TRIPLES) : [process.arch]) prebuild(arch);
});

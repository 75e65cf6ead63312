// node scripts/studies.mjs FOLDER [NAME]... [--FLAG...]
// Runs the named files of scripts/FOLDER, or all of them, one after the other. Each gets the flags.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { main, ROOT, run, StepError, say } from "./setup/shell.mjs";

const [folder, ...words] = process.argv.slice(2);
const firstFlag = words.findIndex((word) => word.startsWith("-"));
const flags = firstFlag < 0 ? [] : words.splice(firstFlag);

await main(() => {
  const names = readdirSync(join(ROOT, "scripts", folder))
    .filter((file) => file.endsWith(".ts"))
    .map((file) => file.slice(0, -".ts".length));
  const unknown = words.find((word) => !names.includes(word));
  if (unknown) throw new StepError(`scripts/${folder} has ${names.join(", ")}, but not ${unknown}.`);
  run(process.execPath, ["scripts/setup.mjs", "peers"]);
  run(process.execPath, ["scripts/build.mjs", "--all"]);
  const failed = (words.length > 0 ? words : names).filter((name) => {
    console.log(`\n## ${name}\n`);
    try {
      run(process.execPath, ["--import", "tsx", `scripts/${folder}/${name}.ts`, ...flags], { stdio: "inherit" });
      return false;
    } catch (error) {
      say(/** @type {Error} */ (error).message);
      return true;
    }
  });
  if (failed.length > 0) throw new StepError(`Failed: ${failed.join(", ")}.`);
});

// Installs the npm packages, and the tools of the jobs named (see setup/tools.mjs).
// With --optional, a tool that cannot be had is reported and the script still succeeds.
import { parseArgs } from "node:util";
import { installPackages } from "./setup/packages.mjs";
import { main, StepError, say } from "./setup/shell.mjs";
import { installTools, TOOLS } from "./setup/tools.mjs";

const { values, positionals } = parseArgs({ options: { optional: { type: "boolean" } }, allowPositionals: true });

await main(() => {
  const tools = positionals.flatMap((job) => {
    if (!Object.hasOwn(TOOLS, job)) throw new StepError(`The jobs are ${Object.keys(TOOLS).join(", ")}, not ${job}.`);
    return TOOLS[/** @type {keyof typeof TOOLS} */ (job)];
  });
  try {
    installTools(tools);
  } catch (error) {
    if (!values.optional || !(error instanceof StepError)) throw error;
    say(error.message);
  }
  installPackages();
});

import { CommanderError } from "commander";
import { InputError, Interrupted, SolverError } from "../errors.ts";
import { say } from "./terminal.ts";

const FAILED = 1;
const BAD_INPUT = 2;
const INTERRUPTED = 130;

/** From now on, Ctrl-C and SIGTERM abort the signal. Repeats do no harm: npm passes on what the terminal sent too. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of ["SIGINT", "SIGTERM"]) process.on(name, () => controller.abort(new Interrupted("Interrupted.")));
  return controller.signal;
}

/** Reports the error that ended a command, and returns the status for it. */
export function exitStatus(error: unknown): number {
  // Commander has printed its own message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  if (error instanceof Interrupted) {
    say(error.message);
    return INTERRUPTED;
  }
  if (error instanceof InputError) {
    for (const problem of error.problems) say(`error: ${new InputError(problem).message}`);
    return BAD_INPUT;
  }
  if (error instanceof SolverError) say(`error: ${error.message}`);
  else say(`${(error as Error)?.stack ?? error}\nThis is a fault in Eddyline.`);
  return FAILED;
}

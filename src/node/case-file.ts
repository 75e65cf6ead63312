import type { Case } from "../case/case.ts";
import { LIMITS } from "../case/limits.ts";
import { readCase } from "../case/parse.ts";
import { readInput } from "./files.ts";

/** `set` holds changes such as `time.end=4`. */
export async function loadCase(file: string, set: readonly string[] = []): Promise<Case> {
  return readCase(await readInput(file, "case", LIMITS.caseBytes), { file, set });
}

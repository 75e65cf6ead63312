import { existsSync } from "node:fs";
import { join } from "node:path";
import type { CaseInput } from "../case/input.ts";
import type { Convergence } from "../converge/results.ts";
import type { StudyOptions } from "../converge/study.ts";
import { InputError } from "../errors.ts";
import type { Folder } from "../run/folder.ts";
import { ranksOf } from "./backends.ts";
import { chartLibrary } from "./chart-library.ts";
import { openFolder } from "./disk-folder.ts";
import { nodeHost } from "./host.ts";
import { caseOf, type Options } from "./simulate.ts";

export interface ConvergeOptions extends StudyOptions, Pick<Options, "out" | "overwrite" | "set"> {}

function openStudyFolder(out: string, names: readonly string[], overwrite = false): Promise<Folder> {
  if (overwrite || !names.some((name) => existsSync(join(out, name)))) return openFolder(out, true);
  const remedy = "Replace it with --overwrite, or choose another folder with --out.";
  throw new InputError({ file: out, message: `The folder holds an earlier study. ${remedy}` });
}

/** Runs a case on ever finer steps or meshes: for errors and orders if it has `exact`, else for the digits that hold. */
export async function converge(input: CaseInput | string | URL, options: ConvergeOptions = {}): Promise<Convergence> {
  const [{ runStudy, STUDY_RULES }, { STUDY_FILES, studyFiles }] = await Promise.all([
    import("../converge/study.ts"),
    import("../converge/files.ts"),
  ]);
  const theCase = await caseOf(input, options, {
    ...STUDY_RULES,
    resume: ["nothing (a study cannot resume)", () => false],
  });
  if ((await ranksOf(options.backend)).count > 1) throw new InputError("A study runs on one rank. Leave out mpirun.");
  const { out, overwrite } = options;
  const folder = out === undefined ? undefined : await openStudyFolder(out, STUDY_FILES, overwrite);
  try {
    const study = await runStudy(theCase, options, nodeHost);
    if (!folder) return study;
    const files = studyFiles(study, chartLibrary());
    for (const name of STUDY_FILES) {
      const chunks = files.get(name);
      if (chunks) folder.write(name, chunks);
      else folder.remove(name);
    }
    return study;
  } finally {
    folder?.close();
  }
}

/** One fault in what the user gave, with as much of its place as is known. */
export interface Problem {
  message: string;
  file?: string;
  line?: number;
  /** The path of a case key, such as `boundaries.inlet.velocity[0]`. */
  key?: string;
}

function describe({ message, file, line, key }: Problem): string {
  const place = file && line ? `${file}:${line}` : (file ?? (line && `line ${line}`));
  return [place, key, message].filter(Boolean).join(": ");
}

/** A case, mesh, option or checkpoint that cannot be used. The command line exits with 2. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly problems: readonly Problem[];

  constructor(problems: string | Problem | readonly Problem[]) {
    const list = typeof problems === "string" ? [{ message: problems }] : [problems].flat();
    super(list.map(describe).join("\n"));
    this.problems = list;
  }
}

/** A run that cannot go on. The message gives the cause and a remedy. The command line exits with 1. */
export class SolverError extends Error {
  override readonly name = "SolverError";
}

/** The reason for which a run was stopped from outside, as by Ctrl-C. The command line exits with 130. */
export class Interrupted extends Error {
  override readonly name = "Interrupted";
}

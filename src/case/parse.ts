import type { Case } from "./case.ts";
import { checkWith } from "./check.ts";
import { LIMITS } from "./limits.ts";
import { isMapping } from "./mapping.ts";
import { applyOverride } from "./overrides.ts";
import { Problems } from "./problems.ts";
import { decodeText } from "./text.ts";
import { Lines } from "./yaml/lines.ts";
import { parseYaml } from "./yaml/values.ts";

export interface ParseOptions {
  /** What messages call the case. */
  file?: string;
  /** Overrides such as `time.end=4`, whose values are YAML. `null` removes a key. */
  set?: readonly string[];
}

export interface ParsedCase {
  input: unknown;
  file?: string;
  lineOf(key: string): number | undefined;
}

function textOf(source: Uint8Array | string, problems: Problems): string {
  if (source.length > LIMITS.caseBytes) {
    problems.stop(`the case has ${source.length} bytes, and the limit is ${LIMITS.caseBytes}. Is this the right file?`);
  }
  const text = typeof source === "string" ? source : decodeText(source);
  if (text.includes("\0")) problems.stop("expected a case in YAML or JSON, but this is not a text file.");
  if (text.startsWith("$MeshFormat")) problems.stop('this is a mesh, not a case. Name it under "mesh" in a case file.');
  return text;
}

function parse(source: Uint8Array | string, { file, set = [] }: ParseOptions): [ParsedCase, Problems] {
  const lines = new Lines();
  const origin = { file, lineOf: (key: string) => lines.of(key) };
  const problems = new Problems(origin);
  let input = parseYaml(textOf(source, problems), problems, lines);
  for (const setting of isMapping(input) ? set : []) {
    const changed = problems.attempt(`--set ${setting.slice(0, LIMITS.nameLength)}`, () =>
      applyOverride(input, setting),
    );
    if (!changed) continue;
    input = changed.input;
    lines.forget(changed.key);
  }
  return [{ input, ...origin }, problems];
}

/** Reads YAML or JSON, in any of the encodings of `decodeText`, into a case for `checkCase`. */
export function parseCase(source: Uint8Array | string, options: ParseOptions = {}): ParsedCase {
  const [parsed, problems] = parse(source, options);
  problems.throwIfAny();
  return parsed;
}

/** Parses and checks a case, with the problems of both in one InputError. */
export function readCase(source: Uint8Array | string, options: ParseOptions = {}): Case {
  const [{ input }, problems] = parse(source, options);
  return checkWith(input, problems);
}

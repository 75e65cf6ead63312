// From the text of a case to a YAML syntax tree. JSON is YAML too.

import { Composer, type CST, type Document, type ErrorCode, Lexer, LineCounter, Parser } from "yaml";
import { LIMITS } from "../limits.ts";
import type { Problems } from "../problems.ts";

export interface Syntax {
  text: string;
  root: unknown;
  lineAt(offset: number): number;
}

const QUOTE = 'Check the indentation, and put a value that holds ": " in quotes.';
const MESSAGES: Partial<Record<ErrorCode, string>> = {
  TAB_AS_INDENT: "tabs and spaces are mixed in the indentation. Use spaces only.",
  BLOCK_AS_IMPLICIT_KEY: `there are two keys in one entry. ${QUOTE}`,
  BLOCK_IN_FLOW: `a bracket is not closed or a comma is missing. ${QUOTE}`,
  MULTILINE_IMPLICIT_KEY: 'expected "key: value", with a space after the colon.',
  BAD_DQ_ESCAPE: 'a backslash in double quotes starts an escape. Write a path with "/" or in single quotes.',
  TAG_RESOLVE_FAILED: 'put a value that starts with "!" in quotes.',
};

/** Curly quotes around a whole key or value. */
const CURLY_QUOTES =
  /(^|[:,[{-])([ \t]{0,80})(?:[“”„]([^“”„"\n]*)[“”]|[‘’‚]([^‘’‚'\n]*)[‘’])(?=[ \t]*(?:[:,\]}#]|$))/gm;

/** Undoes what editors and word processors do to a file, and keeps each line in its place. */
function tidy(source: string): string {
  const text = source
    .replace(/[\ufeff\u200b]/g, "")
    .replace(/\r\n?/g, "\n")
    .replace(/[\u00a0\u2007\u2009\u202f\u3000]/g, " ")
    .replace(/^[ \t]+(?=#|$)/gm, "")
    .replace(
      CURLY_QUOTES,
      (_, mark, gap, double, single) => mark + gap + (double === undefined ? `'${single}'` : `"${double}"`),
    );
  // Beside spaces, the width of a tab would be a guess.
  const tabsOnly = !/^ /m.test(text);
  return tabsOnly || /^\s*[{[]/.test(text)
    ? text.replace(/^[ \t]+/gm, (indent) => indent.replaceAll("\t", "    "))
    : text;
}

/** The nesting is checked token by token, before the library recurses into it. */
function* tokens(text: string, lines: LineCounter, problems: Problems): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    // The stack also holds the document and a scalar.
    if (parser.stack.length <= LIMITS.yamlNesting + 2) continue;
    problems.stop(
      `lists and mappings are nested deeper than the limit of ${LIMITS.yamlNesting} levels.`,
      lines.lineStarts.length,
    );
  }
  yield* parser.end();
}

export function parseSyntax(source: string, problems: Problems): Syntax {
  const text = tidy(source);
  const lines = new LineCounter();
  const lineAt = (offset: number) => lines.linePos(offset).line;
  // The library's own search for duplicate keys takes quadratic time.
  const composer = new Composer({ uniqueKeys: false, schema: "core", resolveKnownTags: false });
  let document: Document.Parsed | undefined;
  for (const next of composer.compose(tokens(text, lines, problems), true, text.length)) {
    const reported = new Set<number>();
    for (const { code, message, pos } of [...next.errors, ...next.warnings.filter(({ code }) => code in MESSAGES)]) {
      const line = lineAt(pos[0]);
      if (!reported.has(line))
        problems.add("", MESSAGES[code] ?? `not valid YAML or JSON: ${message.slice(0, 200)}.`, line);
      reported.add(line);
    }
    if (!document) document = next;
    else if (next.contents && next.contents.range[1] > next.contents.range[0]) {
      problems.stop(
        'a second document starts here. A file holds one case, so remove the "---".',
        lineAt(next.range[0]),
      );
    }
  }
  problems.throwIfAny();
  return { text, root: document?.contents, lineAt };
}

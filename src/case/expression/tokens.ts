import { InputError } from "../../errors.ts";
import { LIMITS } from "../limits.ts";

export interface Token {
  kind: "number" | "name" | "symbol" | "end";
  text: string;
  /** The index of its first character. */
  at: number;
}

const NAME = /[\p{L}_][\p{L}\p{M}\d_]*/u;
const TOKEN = new RegExp(
  String.raw`((?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?)|(${NAME.source})|\*\*|[<>=!]=|&&|\|\||\S`,
  "gu",
);
const WHOLE_NAME = new RegExp(`^${NAME.source}$`, "u");

/** What word processors and papers put in place of the keyboard's signs. */
const TYPOGRAPHY: [RegExp, string][] = [
  [/[−–‐‑]/g, "-"],
  [/[×·⋅∗]/g, "*"],
  [/÷/g, "/"],
  [/≤/g, "<="],
  [/≥/g, ">="],
  [/≠/g, "!="],
  [/²/g, "^2"],
  [/³/g, "^3"],
];

export function isName(text: string): boolean {
  return WHOLE_NAME.test(text);
}

export function tokenise(source: string): Token[] {
  if (source.length > LIMITS.expressionLength) {
    throw new InputError(
      `the expression has ${source.length} characters, and the limit is ${LIMITS.expressionLength}.`,
    );
  }
  const plain = TYPOGRAPHY.reduce((text, [sign, typed]) => text.replace(sign, typed), source.normalize("NFC"));
  const tokens = Array.from(plain.matchAll(TOKEN), (match): Token => {
    return { kind: match[1] ? "number" : match[2] ? "name" : "symbol", text: match[0], at: match.index };
  });
  return [...tokens, { kind: "end", text: "", at: plain.length }];
}

// From a YAML syntax tree to plain values.

import {
  type Alias,
  isAlias,
  isMap,
  isNode,
  isScalar,
  type Node,
  type Pair,
  type Scalar,
  type YAMLMap,
  type YAMLSeq,
} from "yaml";
import { LIMITS } from "../limits.ts";
import { entriesOf, isMapping, mappingOf } from "../mapping.ts";
import { childKey, decimalComma, type Problems, show, TOO_MANY_VALUES } from "../problems.ts";
import type { Lines } from "./lines.ts";
import { parseSyntax, type Syntax } from "./syntax.ts";

/** Longer keys belong to no valid case, and would cost memory for each value under them. */
const LONGEST_KEY = LIMITS.nameLength + 100;

const start = (node: unknown): number => (isNode(node) ? (node.range?.[0] ?? 0) : 0);

function scalarValue({ value, source = "" }: Scalar): unknown {
  // 007 may be the name of a boundary, and reads as a number all the same.
  return typeof value === "number" && /^0\d/.test(source) ? source : value;
}

class Converter {
  private readonly anchors = new Map<string, { value: unknown; values: number; characters: number }>();
  private values = 0;
  private characters = 0;
  private aliases = 0;

  constructor(
    private readonly syntax: Syntax,
    private readonly problems: Problems,
    private readonly lines?: Lines,
  ) {}

  convert(node: unknown, key: string): unknown {
    if (!isNode(node)) return null;
    if (isAlias(node)) return this.resolve(node);
    const { values, characters } = this;
    this.grow(1, isScalar(node) ? (node.source?.length ?? 0) : 0, node);
    const value = isScalar(node) ? scalarValue(node) : isMap(node) ? this.mapping(node, key) : this.list(node, key);
    if (node.anchor)
      this.anchors.set(node.anchor, { value, values: this.values - values, characters: this.characters - characters });
    return value;
  }

  private line(node: unknown): number {
    return this.syntax.lineAt(start(node));
  }

  private grow(values: number, characters: number, node: Node): void {
    this.values += values;
    this.characters += characters;
    if (this.values > LIMITS.caseValues) this.problems.stop(TOO_MANY_VALUES, this.line(node));
    if (this.characters > LIMITS.caseBytes) {
      this.problems.stop(
        `with its aliases written out, the case is longer than the limit of ${LIMITS.caseBytes} bytes.`,
        this.line(node),
      );
    }
  }

  private resolve(alias: Alias): unknown {
    const anchor = this.anchors.get(alias.source);
    if (!anchor)
      this.problems.stop(`the alias ${show(`*${alias.source}`)} has no finished anchor before it.`, this.line(alias));
    if (++this.aliases > LIMITS.yamlAliases)
      this.problems.stop(`there are more aliases than the limit of ${LIMITS.yamlAliases}.`, this.line(alias));
    this.grow(anchor.values, anchor.characters, alias);
    return anchor.value;
  }

  private child(node: unknown, key: string, place: unknown): unknown {
    const kept = key.slice(0, LONGEST_KEY);
    this.lines?.set(kept, this.line(place));
    return this.convert(node, kept);
  }

  /** The digits on both sides, if a comma with digits on both sides comes right before the node. */
  private digitsAroundComma(node: unknown): [string, string] | undefined {
    const { text } = this.syntax;
    const at = start(node);
    if (text[at - 1] !== ",") return undefined;
    const whole = text.slice(Math.max(0, at - 40), at - 1).match(/(?<![\w.]|\d[eE][-+])\d+$/)?.[0];
    const fraction = text.slice(at, at + 40).match(/^\d+(?![\d.])/)?.[0];
    return whole && fraction ? [whole, fraction] : undefined;
  }

  /** [0,5] is two numbers, but [0,5, 1] and [0,05] are more likely decimals. */
  private list({ items, flow }: YAMLSeq, key: string): unknown[] {
    const spaced = items
      .slice(1)
      .some((item) => /\s/.test(this.syntax.text[start(item) - 1]) && this.line(item) === this.line(items[0]));
    for (const item of flow ? items : []) {
      const digits = this.digitsAroundComma(item);
      if (digits && (spaced || /^0\d/.test(digits[1])))
        this.problems.add(key, decimalComma(...digits), this.line(item));
    }
    return items.map((item, index) => this.child(item, childKey(key, index), item));
  }

  /** A key is its text: 1.10 and null are names like any other. */
  private keyText({ key }: Pair): string {
    const line = this.line(key);
    if (!isScalar(key)) this.problems.stop("expected a word as a key. Check the brackets.", line);
    const text = key.source ?? String(key.value);
    if (text.length > LIMITS.nameLength)
      this.problems.stop(`a key is longer than the limit of ${LIMITS.nameLength} characters.`, line);
    return text;
  }

  private mapping({ items }: YAMLMap, parent: string): unknown {
    const own = new Map<string, unknown>();
    const firstLines = new Map<string, number>();
    let merged: [string, unknown][] = [];
    let previous = parent;
    for (const pair of items) {
      const name = this.keyText(pair);
      const key = childKey(parent, name.trim());
      const line = this.line(pair.key);
      // {step: 0,01} reads as the keys "step" and "01".
      const digits = pair.value === null && this.digitsAroundComma(pair.key);
      if (digits) this.problems.add(previous, decimalComma(...digits), line);
      else if (firstLines.has(name))
        this.problems.add(key, `the key is given twice, first on line ${firstLines.get(name)}.`, line);
      else {
        const value = this.child(pair.value, key, pair.key);
        if (name === "<<" && isMapping(value)) merged = entriesOf(value);
        else own.set(name, value);
        firstLines.set(name, line);
        previous = key;
      }
    }
    return mappingOf([...merged, ...own]);
  }
}

/** Throws if the text is not YAML or JSON. Faults that leave it readable, such as a duplicate key, go to `problems`. */
export function parseYaml(text: string, problems: Problems, lines?: Lines): unknown {
  const syntax = parseSyntax(text, problems);
  return new Converter(syntax, problems, lines).convert(syntax.root, "");
}

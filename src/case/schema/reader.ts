// Reads a value along its schema. zod's own parse would need exact keys, reorder numeric names, drop `__proto__`, and
// give nothing of a case with one fault, so that the checks between keys could not run in the same pass.

import type { Scope } from "../expression/scope.ts";
import { LIMITS } from "../limits.ts";
import { entriesOf, foldKey, isMapping, type Mapping } from "../mapping.ts";
import { didYouMean } from "../names.ts";
import { childKey, oneOf, type Problems, show, TOO_MANY_VALUES } from "../problems.ts";
import { type Form, formsOf } from "./inspect.ts";
import { readName, type Schema } from "./values.ts";

type Keys = Extract<Form, { kind: "keys" }>;

const isKeys = (form: Form): form is Keys => form.kind === "keys";
const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);

function find(written: string, words: readonly string[]): string | undefined {
  if (words.includes(written)) return written;
  const folded = foldKey(written);
  return words.find((word) => foldKey(word) === folded);
}

function fits(form: Form, value: unknown): boolean {
  if (form.kind === "leaf") return form.leaf.accepts(value);
  if (form.kind === "keyword") return typeof value === "string" && find(value, form.words) !== undefined;
  return form.kind === "list" ? isList(value) : isMapping(value);
}

function listPhrase({ least, most }: { least: number; most: number }): string {
  if (least === 0) return "a list";
  return `a list of ${least === most ? least : `${least} or ${Number.isFinite(most) ? most : "more"}`}`;
}

function expectation(forms: Form[]): string {
  const phrases = forms.flatMap((form) => {
    if (form.kind === "leaf") return form.leaf.expected;
    if (form.kind === "keyword") return form.words.map(show);
    return form.kind === "list" ? listPhrase(form) : [];
  });
  const mappings = forms.filter(isKeys);
  if (mappings.length > 1) phrases.push(`a mapping with ${oneOf(mappings.map(({ needed }) => needed[0]))}`);
  else if (mappings.length === 1) phrases.push(`a mapping (${Object.keys(mappings[0].shape).join(", ")})`);
  return oneOf(phrases) ?? "a mapping";
}

function mismatch(forms: Form[], value: unknown): string {
  const words = forms.flatMap((form) => (form.kind === "keyword" ? form.words : []));
  let advice = typeof value === "string" ? didYouMean(value, words) : "";
  if (isMapping(value) && entriesOf(value)[0]?.[0].includes("?"))
    advice = ' Put an expression that holds ":" in quotes.';
  return `expected ${expectation(forms)} but received ${show(value)}.${advice}`;
}

/** Of several kinds of mapping, each told by its first key, the one that the user most likely meant. */
function likeliest(forms: Keys[], mapping: Mapping): Keys | undefined {
  const written = entriesOf(mapping).flatMap(([key, value]) => (value === undefined ? [] : key));
  const scores = forms.map(({ shape, needed }) => {
    const known = written.filter((key) => find(key, Object.keys(shape))).length;
    if (written.some((key) => find(key, [needed[0]]))) return 1000 + known;
    return written.some((key) => didYouMean(key, [needed[0]])) ? 100 + known : 0;
  });
  const best = Math.max(...scores);
  return best > 0 ? forms[scores.indexOf(best)] : undefined;
}

export class Reader {
  private values = 0;

  constructor(
    private readonly scope: Scope,
    private readonly problems: Problems,
  ) {}

  /** The value as read, or undefined if a fault leaves too little of it. */
  read(schema: Schema, value: unknown, key: string): unknown {
    this.count(isMapping(value) ? entriesOf(value).length : 1, key);
    const forms = formsOf(schema);
    const fitting = forms.filter((form) => fits(form, value));
    const form = fitting.length > 1 && isMapping(value) ? likeliest(fitting as Keys[], value) : fitting[0];
    switch (form?.kind) {
      case "leaf": {
        const place = { key, scope: this.scope, origin: this.problems.origin };
        return this.problems.attempt(key, () => form.leaf.read(value as never, place));
      }
      case "keyword":
        return find(value as string, form.words);
      case "list":
        return this.readList(form, value as ArrayLike<unknown>, key);
      case "names":
        return this.readNames(form.item, value as Mapping, key);
      case "keys":
        return this.readKeys(form, value as Mapping, key, fitting as Keys[]);
      default:
        return this.problems.add(key, mismatch(forms, value));
    }
  }

  private count(values: number, key: string): void {
    this.values += values;
    if (this.values > LIMITS.caseValues) this.problems.stop(TOO_MANY_VALUES, this.problems.origin.lineOf?.(key));
  }

  private readList(form: Extract<Form, { kind: "list" }>, list: ArrayLike<unknown>, key: string): unknown {
    if (list.length > LIMITS.caseValues) this.count(list.length, key);
    if (this.problems.has(key)) return undefined;
    if (list.length < form.least || list.length > form.most) {
      const advice =
        list.length > form.most
          ? " Write decimals with a point, and put an expression that holds a comma in quotes."
          : "";
      return this.problems.add(key, `expected ${listPhrase(form)} but received a list of ${list.length}.${advice}`);
    }
    const items = Array.from(list, (item, index) => this.read(form.item, item, childKey(key, index)));
    return items.includes(undefined) ? undefined : items;
  }

  private readNames(item: Schema, mapping: Mapping, key: string): unknown {
    const entries = entriesOf(mapping).filter(([, value]) => value !== undefined);
    if (entries.length > LIMITS.names)
      return this.problems.add(key, `there are ${entries.length} names, and the limit is ${LIMITS.names}.`);
    const result = new Map<string, unknown>();
    for (const [written, value] of entries) {
      const name = this.problems.attempt(key, () => readName(written));
      if (name === undefined) continue;
      if (result.has(name)) this.problems.add(childKey(key, name), "the name is given twice.");
      const read = this.read(item, value, childKey(key, name));
      if (read !== undefined) result.set(name, read);
    }
    return result;
  }

  private readKeys(form: Keys, mapping: Mapping, key: string, siblings: Keys[]): unknown {
    const result: Mapping = {};
    const known = Object.keys(form.shape);
    for (const [written, value] of entriesOf(mapping)) {
      const name = find(written, known);
      if (value === undefined) continue;
      if (name === undefined) this.refuseKey(form, written, key, siblings);
      else if (name in result)
        this.problems.add(childKey(key, name), `the key is given twice, once as ${show(written)}.`);
      else result[name] = this.read(form.shape[name], value ?? this.emptyValue(form.shape[name]), childKey(key, name));
    }
    const missing = form.needed.filter((name) => result[name] === undefined);
    for (const name of missing) {
      this.problems.add(
        childKey(key, name),
        `this key is missing. Expected ${expectation(formsOf(form.shape[name]))}.`,
      );
    }
    return missing.length === 0 || key === "" ? result : undefined;
  }

  /** `monitors:` with nothing after it is an empty mapping, but `gradDiv:` is a slip. */
  private emptyValue(schema: Schema): Mapping | null {
    return formsOf(schema).every(({ kind }) => kind === "keys" || kind === "names") ? {} : null;
  }

  private refuseKey(form: Keys, written: string, parent: string, siblings: Keys[]): void {
    const known = Object.keys(form.shape).filter((name) => name !== "$schema");
    const key = childKey(parent, written.trim().slice(0, LIMITS.nameLength));
    const meant = known.find((name) => didYouMean(written, known).includes(`"${name}"`));
    const inner = known.find((name) =>
      formsOf(form.shape[name]).some((it) => isKeys(it) && find(written, Object.keys(it.shape))),
    );
    let message = `unknown key. Expected ${oneOf(known)}.`;
    if (siblings.some(({ shape }) => find(written, Object.keys(shape))))
      message = `this does not go with "${known[0]}".`;
    else if (written.includes(":")) message = "unknown key. Put a space after the colon.";
    else if (inner) message = `unknown key here. It belongs inside "${inner}".`;
    else if (meant) {
      message = `unknown key.${didYouMean(written, known)}`;
      this.problems.mark(childKey(parent, meant));
    }
    this.problems.add(key, message);
  }
}

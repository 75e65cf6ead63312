// Mappings as plain objects that keep any key, `__proto__` too, and the order of keys such as "2" and "1".

export type Mapping = Record<string, unknown>;

const writtenOrder = new WeakMap<object, string[]>();

export function isMapping(value: unknown): value is Mapping {
  return value instanceof Map || Object.prototype.toString.call(value) === "[object Object]";
}

export function mappingOf(entries: Iterable<readonly [string, unknown]>): Mapping {
  const unique = new Map(entries);
  const mapping = Object.fromEntries(unique);
  writtenOrder.set(mapping, [...unique.keys()]);
  return mapping;
}

export function entriesOf(mapping: Mapping): [string, unknown][] {
  if (mapping instanceof Map) return Array.from(mapping, ([key, value]) => [String(key), value]);
  const keys = new Set([...(writtenOrder.get(mapping) ?? []), ...Object.keys(mapping)]);
  return [...keys].filter((key) => Object.hasOwn(mapping, key)).map((key) => [key, mapping[key]]);
}

/** The form in which keys and keywords are compared: `Grad-Div` is `gradDiv`. */
export function foldKey(key: string): string {
  return key
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_‐‑–-]/g, "");
}

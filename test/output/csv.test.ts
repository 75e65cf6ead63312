import fc from "fast-check";
import { expect, test } from "vitest";
import { encodeCsv } from "../../src/output/csv.ts";

const text = (names, columns) => Buffer.concat(encodeCsv(names, columns)).toString();

test.each([
  ["drag", "drag"],
  ["traînée", "traînée"],
  ["a,b", '"a,b"'],
  ['say "hi"', '"say ""hi"""'],
  ["two\nlines", '"two\nlines"'],
  ["=1+1", "'=1+1"],
  ["-lift", "'-lift"],
  [" @SUM(A1,A2)", '"\' @SUM(A1,A2)"'],
])("the name %j stays one cell of text", (name, cell) => {
  expect(text(["t", name], [[1], [2]])).toBe(`t,${cell}\n1,2\n`);
});

test("numbers read back as the same doubles, across chunks", () => {
  const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).filter((value) => value !== 0);
  const values = fc.sample(finite, { seed: 1, numRuns: 5000 });
  expect(text(["x"], [values]).trim().split("\n").slice(1).map(Number)).toEqual(values);
});

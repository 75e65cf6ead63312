import { expect, test } from "vitest";
import { allCopies, chosenCopies, runnableCopies } from "../../scripts/build/instructions.mjs";

test.each([
  ["flags\t: sse2 avx", ["baseline"]],
  ["flags\t: sse2 avx2", ["baseline"]],
  ["flags\t: avx2 fma f16c", ["baseline", "avx2"]],
  ["flags\t: avx2 fma f16c avx512f avx512cd avx512er", ["baseline", "avx2"]],
  ["flags\t: avx2 fma f16c avx512f avx512dq avx512bw avx512vl", ["baseline", "avx2", "avx512"]],
  ["Features\t: fp asimd", ["baseline"]],
])("a processor with %j runs %j", (line, copies) => {
  expect(runnableCopies(`processor\t: 0\n${line}\n`)).toEqual(copies);
});

test.runIf(process.platform === "linux")("a clone builds one copy, unless it is asked for all", () => {
  expect(chosenCopies("")).toEqual([runnableCopies().at(-1)]);
  expect(chosenCopies("baseline")).toEqual(["baseline"]);
  expect(chosenCopies("all")).toEqual(allCopies());
  expect(() => chosenCopies("sse9")).toThrow(/must be baseline.* not "sse9"/);
});

import { expect, test } from "vitest";
import { faultsIn } from "./prose.ts";

const RUN = "```console\n$ run 7\n```\n";

test.each([
  ["The drag is 5.58<!-- drag -->.", []],
  ["| rise | 12%<!-- 100 * (drag / 5 - 1) --> |", []],
  ["The drag is 5.6<!-- drag -->, and not 5.7<!-- drag -->.", ["5.7 is quoted, but drag is 5.5795"]],
  ["The lift is 0.01<!-- lift -->.", ["0.01 is quoted, but lift is undefined"]],
  [`${RUN}The drag is 5.58.`, ["5.58 needs a formula, or <!-- given -->"]],
  [`${RUN}Nabh has 5.5795<!-- given --> in 2D, with \`degree: 4\` ([more](case.md#part-2)).`, []],
  [`Take 3 cells.\n${RUN}## Next\nTake 4.`, []],
])("%j has the faults %j", (page, faults) => {
  expect(faultsIn(page, { drag: 5.5795, lift: undefined })).toEqual(faults);
});

import { expect, test } from "vitest";
import { run } from "../fem/flows.ts";
import { CASES } from "./cases.ts";
import { EACH_CASE, expectAlike, folderWith, launchRanks } from "./support.ts";

test.each([
  [2, "direct", 1e-8],
  [3, "direct", 1e-8],
  [2, "iterative", 1e-5],
])("%i ranks with the %s solver agree with a serial run", async (ranks, solver, tolerance) => {
  const cases = Object.fromEntries(Object.entries(CASES).map(([name, theCase]) => [name, { ...theCase, solver }]));
  const { status, stdout, stderr } = await launchRanks(ranks, folderWith(cases), EACH_CASE, "flow.json").done;
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  const summaries = JSON.parse(stdout);
  for (const [name, theCase] of Object.entries(CASES)) {
    expectAlike(summaries[name], await run(theCase), tolerance, name);
    expect.soft(summaries[name]).toMatchObject({ backend: "petsc", ranks, threads: 1 });
    expect.soft(summaries[name].iterations > 0).toBe(solver === "iterative");
  }
});

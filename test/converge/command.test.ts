import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { CAVITY } from "../support/cases.ts";
import { eddyline } from "../support/command-line.ts";
import { scratchFolder } from "../support/scratch.ts";

const EXAMPLE = fileURLToPath(new URL("../../examples/convergence.yaml", import.meta.url));

test("the gallery's example prints order 3, and its files agree", async () => {
  const folder = scratchFolder();
  const { status, stdout, stderr } = await eddyline(folder, "converge", EXAMPLE);
  expect([status, stderr]).toEqual([0, expect.not.stringContaining("warning")]);
  expect(stdout.match(/^step 0.00625 +160( +\S+ +(2\.9\d|3\.0\d)){5}$/gm)).toHaveLength(3);
  const read = (name) => readFileSync(join(folder, "convergence.convergence", name), "utf8");
  const [names, ...rows] = read("convergence-time.csv")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const [{ levels }] = JSON.parse(read("convergence.json")).refinements;
  expect(rows.map((row) => Number(row[names.indexOf("pressureL2.l2")]))).toEqual(
    levels.map(({ errors }) => errors.pressureL2.l2),
  );
  expect(read("convergence.html")).toContain("slope 3");
});

test("an earlier study is kept unless told, and names stay text", async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "a.json"), JSON.stringify({ ...CAVITY, monitors: { "<b>,x": { measure: "energy" } } }));
  const study = (...flags) =>
    eddyline(folder, "converge", "a.json", "--out", "out", "--levels", "2", "--set", "time.end=0.2", ...flags);
  const first = await study("--json");
  expect(JSON.parse(first.stdout).refinements.map((refinement) => refinement.in)).toEqual(["time", "space"]);
  expect(await study()).toMatchObject({ status: 2, stderr: expect.stringContaining("--overwrite") });
  expect((await study("--overwrite", "--in", "space")).stdout).toContain("Digits that hold under refinement in space");
  expect(readdirSync(join(folder, "out")).sort()).toEqual([
    "convergence-space.csv",
    "convergence.html",
    "convergence.json",
  ]);
  expect(readFileSync(join(folder, "out/convergence.html"), "utf8")).not.toContain("<b>,x");
  expect(readFileSync(join(folder, "out/convergence-space.csv"), "utf8")).toContain('"monitors.<b>,x.last"');
});

// Every example of the gallery and every case and program of the README, shortened, as a user would run them.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { readCase } from "../../src/case/parse.ts";
import { eddyline, launch } from "../support/command-line.ts";
import { codeBlocks } from "../support/markdown.ts";
import { scratchFolder } from "../support/scratch.ts";

const gallery = JSON.parse(readFileSync("examples/gallery.json", "utf8"));

/** Runs a few steps of a case, and expects a finite value from each monitor. */
async function runShortened(file, cwd) {
  const { time, monitors } = readCase(readFileSync(join(cwd, file)));
  const end = time.kind === "steady" ? 0 : time.steps.kind === "fixed" ? 3 * time.steps.step : time.end / 2000;
  const changes = end ? ["--set", `time.end=${end}`] : [];
  const { status, stdout, stderr } = await eddyline(
    cwd,
    "run",
    file,
    "--json",
    "--set",
    "output.report=false",
    ...changes,
  );
  expect(status, stderr).toBe(0);
  const summary = JSON.parse(stdout);
  expect(summary).toMatchObject({ status: "finished", time: end });
  for (const { name } of monitors) expect(Number.isFinite(summary.monitors[name].last), name).toBe(true);
  return summary;
}

describe("the gallery", () => {
  test("holds every example, and `init` lists it", async () => {
    const names = gallery.map(({ name }) => name);
    const cases = readdirSync("examples").filter((file) => file.endsWith(".yaml"));
    expect(cases.sort()).toEqual(names.map((name) => `${name}.yaml`).sort());
    const listed = (await eddyline(".", "init")).stdout.split("\n");
    expect(listed.slice(0, names.length).map((line) => line.split(" ")[0])).toEqual(names);
  });

  test.each(gallery.map(({ name }) => name))("%s runs from the files that `init` writes", async (name) => {
    const cwd = scratchFolder();
    expect((await eddyline(cwd, "init", name)).stdout).toContain(` ${name}.yaml`);
    const { monitors } = await runShortened(`${name}.yaml`, cwd);
    if (name !== "duct") return;
    // Fully developed flow in a square duct, from the series solution.
    expect(monitors.centre.last / monitors.flux.last).toBeCloseTo(2.0962, 1);
    expect(monitors.dp.last / monitors.flux.last / 28.454).toBeCloseTo(1, 2);
  });

  test("`init` overwrites nothing, and writes all of an example or none of it", async () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "cylinder.msh"), "mine");
    expect(await eddyline(cwd, "init", "cylinder")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("cylinder.msh exists"),
    });
    expect(readdirSync(cwd)).toEqual(["cylinder.msh"]);
    expect(readFileSync(join(cwd, "cylinder.msh"), "utf8")).toBe("mine");
    for (const said of ["Wrote", "is there already"]) {
      expect((await eddyline(cwd, "init", "cavity", "new folder")).stdout).toContain(said);
    }
    expect(existsSync(join(cwd, "new folder/cavity.yaml"))).toBe(true);
    expect((await eddyline(cwd, "init", "cavty")).stderr).toContain('Did you mean "cavity"');
    expect((await eddyline(cwd, "init", "cavity", "cylinder.msh")).status).toBe(2);
  });
});

describe("the README", () => {
  // test/web/entry.test.ts runs those for the browser.
  const programs = codeBlocks("README.md", ["ts", "js"]).filter(({ code }) => !code.includes("eddyline/browser"));
  const cases = codeBlocks("README.md", ["yaml"]);

  /** A project with Eddyline installed, and the examples at hand. */
  function project() {
    const folder = scratchFolder();
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(resolve(), join(folder, "node_modules/eddyline"));
    for (const place of [folder, join(folder, "examples")]) cpSync("examples", place, { recursive: true });
    return folder;
  }

  test.each(programs)("the program at $place runs and prints", async ({ code }) => {
    const cwd = project();
    writeFileSync(join(cwd, "program.mts"), code);
    const tsx = resolve("node_modules/tsx/dist/cli.mjs");
    const { status, stdout, stderr } = await launch(cwd, process.execPath, tsx, "program.mts").done;
    expect(status, stderr).toBe(0);
    expect(stdout).toMatch(/\d/);
    expect(stdout).not.toMatch(/NaN|undefined/);
  });

  test.each(cases)("the case at $place runs", async ({ code }) => {
    const cwd = project();
    writeFileSync(join(cwd, "readme.yaml"), code);
    await runShortened("readme.yaml", cwd);
  });

  test("has a program and a case", () => {
    expect(Math.min(programs.length, cases.length)).toBeGreaterThan(0);
  });
});

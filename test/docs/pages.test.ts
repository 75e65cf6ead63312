// Follows each page of the manual in a project of its own, as a reader would. docs/README.md gives the conventions.
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { readCase } from "../../src/case/parse.ts";
import { figureIn } from "../../src/run/sweep/figures.ts";
import { BIN, eddyline, launch } from "../support/command-line.ts";
import { codeBlocks, PAGES } from "../support/markdown.ts";
import { scratchFolder } from "../support/scratch.ts";
import { runShortened } from "../support/shortened-run.ts";
import { faultsIn } from "./prose.ts";
import { quotes, readTranscript } from "./transcript.ts";

/** Debian's Python modules belong to its own interpreter, which may not be the first on the PATH. */
const PYTHON = "/usr/bin/python3";
const TSX = resolve("node_modules/tsx/dist/cli.mjs");

const fileNameOf = (code) => /^(?:#|\/\/) ([\w-]+\.\w+)\n/.exec(code)?.[1];
const unnamed = (languages) =>
  PAGES.flatMap((page) => codeBlocks(page, languages)).filter(({ code }) => !fileNameOf(code));

/** An empty project with Eddyline installed. */
function project() {
  const folder = scratchFolder();
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(resolve(), join(folder, "node_modules/eddyline"));
  return folder;
}

async function succeed(cwd, program, ...args) {
  const { status, stdout, stderr } = await launch(cwd, program, ...args).done;
  expect(status, `${args.at(-1)}\n${stdout}${stderr}`).toBe(0);
  return stdout + stderr;
}

function runCommand(cwd, command) {
  const local = command.replace(/^npx eddyline /, `"${process.execPath}" "${BIN}" `).replace(/^python3 /, `${PYTHON} `);
  return succeed(cwd, "sh", "-c", local);
}

/** For the formulas in a page: a figure of the run in a folder, and the number that was printed after some words. */
function resultsIn(cwd, output) {
  return {
    figure: (folder, name) => figureIn(JSON.parse(readFileSync(join(cwd, folder, "summary.json"), "utf8")), name),
    printed: (words) => Number.parseFloat(output.split(words)[1]),
  };
}

const walkthroughs = PAGES.filter((page) => codeBlocks(page, ["console", "python"]).length > 0);

test.each(walkthroughs)("the commands of %s give what it quotes", async (page) => {
  const cwd = project();
  let output = "";
  for (const { language, code, place } of codeBlocks(page, ["yaml", "csv", "js", "python", "console"])) {
    const file = fileNameOf(code);
    if (file) writeFileSync(join(cwd, file), code);
    else if (language === "python") await succeed(cwd, PYTHON, "-c", code);
    else if (language === "console") {
      for (const { command, quoted } of readTranscript(code)) {
        const printed = await runCommand(cwd, command);
        output += printed;
        const missing = quoted.filter((line) => !printed.split("\n").some((other) => quotes(line, other)));
        expect.soft(missing, `${place}: ${command}\n${printed}`).toEqual([]);
        const warns = (text) => /^warning/im.test(text);
        expect.soft(warns(printed), `${place} must quote any warning:\n${printed}`).toBe(quoted.some(warns));
      }
    }
  }
  expect(faultsIn(readFileSync(page, "utf8"), resultsIn(cwd, output))).toEqual([]);
});

test("each case that the reader saves is used by a command on its page", () => {
  const unused = PAGES.flatMap((page) => {
    const commands = codeBlocks(page, ["console"]).map(({ code }) => code);
    const cases = codeBlocks(page, ["yaml"]).flatMap(({ code }) => fileNameOf(code) ?? []);
    return cases.filter((name) => !commands.join("").includes(name));
  });
  expect(unused).toEqual([]);
});

describe("YAML that no command uses", () => {
  const isWhole = ({ code }) => /^time:/m.test(code) && /^(mesh|fourier):/m.test(code);

  test.each(unnamed(["yaml"]).filter(isWhole))("the case at $place runs", async ({ code }) => {
    const cwd = project();
    cpSync("examples", cwd, { recursive: true });
    writeFileSync(join(cwd, "page.yaml"), code);
    await runShortened("page.yaml", cwd);
  });

  test.each(unnamed(["yaml"]).filter((block) => !isWhole(block)))("the keys at $place are valid", ({ code }) => {
    const rest = { mesh: "some.msh", viscosity: 1, boundaries: { default: "wall" }, time: { end: 1 } };
    const entries = code.split(/^(?=mesh:)/m);
    for (const entry of entries) expect(() => readCase(JSON.stringify({ ...rest, ...parse(entry) }))).not.toThrow();
  });
});

// test/web/entry.test.ts runs those for the browser. A block that imports nothing is an excerpt of source code.
const programs = unnamed(["ts", "js"]).filter(({ code }) => code.includes('from "eddyline"'));

test.each(programs)("the program at $place runs and prints", async ({ code }) => {
  const cwd = project();
  cpSync("examples", cwd, { recursive: true });
  writeFileSync(join(cwd, "program.mts"), code);
  const printed = await succeed(cwd, process.execPath, TSX, "program.mts");
  expect(printed).toMatch(/\d/);
  expect(printed).not.toMatch(/NaN|undefined/);
});

// These install, serve, or work on the reader's own files, so they are not run.
test("each command, flag and npm script in an sh block exists", async () => {
  const lines = unnamed(["sh"]).flatMap(({ code }) => code.replaceAll("\\\n", "").replace(/ #.*/g, "").split("\n"));
  const { scripts } = JSON.parse(readFileSync("package.json", "utf8"));
  const help = new Map();
  for (const line of lines) {
    const script = /^npm .*?run ([\w:]+)/.exec(line)?.[1];
    if (script) expect(scripts, line).toHaveProperty([script]);
    const [, command, rest] = /(?:^|npx |\.bin\/)eddyline ((?:mesh )?[a-z]+)(.*)/.exec(line) ?? [];
    if (!command) continue;
    if (!help.has(command)) help.set(command, (await eddyline(".", ...command.split(" "), "--help")).stdout);
    expect(help.get(command), line).toContain(`Usage: eddyline ${command}`);
    for (const flag of rest.match(/(?<= )--[a-z-]+/g) ?? []) expect(help.get(command), line).toContain(`${flag} `);
  }
  expect([...help.keys()]).toContain("run");
});

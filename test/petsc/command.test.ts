import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { mpirun } from "../../scripts/lib/mpirun.ts";
import { box, polynomial, rectangle, run } from "../fem/flows.ts";
import { BOX, varied } from "../support/cases.ts";
import { BIN, eddyline, launch } from "../support/command-line.ts";
import { readWithVtk } from "../support/vtk.ts";
import { CHANNEL } from "./cases.ts";
import { expectAlike, folderWith, launchRanks, runOn } from "./support.ts";

const result = (cwd, name) => join(cwd, "flow.results", name);
const summaryIn = (cwd) => JSON.parse(readFileSync(result(cwd, "summary.json"), "utf8"));
const errorLines = ({ stderr }) => stderr.split("\n").filter((line) => line && !line.startsWith("note: "));

test("VTK reads the pieces as the whole field, and the pictures are those of a serial run", async () => {
  const exact = { velocity: ["y^2", "z^2", "x^2"], pressure: "x + y + z - 1.5" };
  const cwd = folderWith({
    ...polynomial("steady", { mesh: box(4), exact, initial: "rest" }),
    output: { fields: true, pictures: { fields: ["speed"], width: 65 } },
  });
  const { status, stdout } = await runOn(2, cwd, "--json");
  expect([status, JSON.parse(stdout).ranks]).toEqual([0, 2]);
  expect(readFileSync(result(cwd, "fields.pvd"), "utf8")).toContain("fields/fields-0000.pvtu");
  const [{ measures, samples, time }] = readWithVtk([result(cwd, "fields/fields-0000.pvtu")]);
  expect([time, measures.length, measures.reduce((sum, size) => sum + size)]).toEqual([0, 384, expect.closeTo(1, 9)]);
  for (const { point, velocity, pressure, vorticity } of samples) {
    const [x, y, z] = point;
    const expected = [y * y, z * z, x * x, x + y + z - 1.5, -2 * z, -2 * x, -2 * y];
    expect([...velocity, ...pressure, ...vorticity]).toEqual(expected.map((value) => expect.closeTo(value, 7)));
  }
  expect(readFileSync(result(cwd, "report.html"), "utf8")).toContain("384 cells");
  await eddyline(cwd, "run", "flow.json", "--out", "serial");
  const picture = "pictures/speed-0000.png";
  expect(readFileSync(result(cwd, picture))).toEqual(readFileSync(join(cwd, "serial", picture)));
});

test.each([
  ["direct", "bdf", 1e-8],
  ["iterative", "projection", 1e-5],
])("a run goes on from 2 ranks to 3, to a serial one and back: %s, %s", async (solver, scheme, tolerance) => {
  const output = { checkpoints: { every: 1 }, fields: { every: 0.1 }, report: false };
  const theCase = varied(CHANNEL, { solver, time: { end: 0.4, scheme }, output });
  const cwd = folderWith(theCase);
  const until = (end) => ["--resume", "--set", `time.end=${end}`];
  await runOn(2, cwd, ...until(0.1));
  const resumed = [await runOn(3, cwd, ...until(0.2)), await eddyline(cwd, "run", "flow.json", ...until(0.3))];
  for (const { stderr } of [...resumed, await runOn(2, cwd, ...until(0.4))]) {
    expect(stderr.match(/Resuming from/g), stderr).toHaveLength(1);
  }
  expectAlike(summaryIn(cwd), await run({ ...theCase, solver: "direct" }), tolerance);
  expect(readFileSync(result(cwd, "series.csv"), "utf8").trim().split("\n")).toHaveLength(9);
  const frames = readFileSync(result(cwd, "fields.pvd"), "utf8").match(/fields\/[^"]+/g);
  expect(frames.map((name) => name.split(".")[1])).toEqual(["pvtu", "pvtu", "pvtu", "vtu", "pvtu"]);
  expect(frames.filter((name) => !existsSync(result(cwd, name)))).toEqual([]);
});

test.each([0.1, 1.9])("a bad value that only the rank at x = %d meets ends all with one message", async (x) => {
  const force = [`abs(x - ${x}) < 0.1 && abs(t - 0.15) < 1e-6 ? sqrt(-t) : 0`, 0];
  const cwd = folderWith({ ...CHANNEL, force });
  const ended = await runOn(2, cwd);
  expect(errorLines(ended)).toEqual([expect.stringMatching(/^error: flow.json.*force\[0\].*not a number.*t = 0.15/)]);
  expect([ended.status, summaryIn(cwd).status, summaryIn(cwd).steps]).toEqual([2, "failed", 2]);
});

test("a piece that one rank cannot write ends all with one message", async () => {
  const cwd = folderWith({ ...CHANNEL, output: { fields: { every: 0.1 } } });
  mkdirSync(result(cwd, "fields/fields-0001-1.vtu.partial"), { recursive: true });
  const ended = await runOn(2, cwd);
  expect(errorLines(ended)).toEqual([expect.stringMatching(/^error: Cannot write .*fields-0001-1.vtu/)]);
  expect(ended.status).toBe(1);
  expect(readdirSync(result(cwd, "fields"))).not.toContain("fields-0001.pvtu");
});

test("a signal to one rank interrupts all, with a checkpoint", async () => {
  const cwd = folderWith(varied(CHANNEL, { time: { end: 1e6 } }));
  const noting = ["sh", "-c", 'echo $$ > pid$OMPI_COMM_WORLD_RANK; exec "$@"', "sh", process.execPath];
  const { done } = launch(cwd, ...mpirun(2), ...noting, BIN, "run", "flow.json", "--backend", "petsc");
  const rows = () => readFileSync(result(cwd, "series.csv"), "utf8").split("\n").length;
  await vi.waitFor(() => expect(rows()).toBeGreaterThan(3), { timeout: 60_000 });
  process.kill(Number(readFileSync(join(cwd, "pid1"), "utf8")), "SIGINT");
  const { status, stderr } = await done;
  expect([status, stderr.match(/Interrupted at t = /g)?.length]).toEqual([130, 1]);
  expect(readdirSync(result(cwd, "checkpoints"))).toHaveLength(1);
});

test("a script that ends on one rank does not leave the others waiting", async () => {
  const script = `import { createSimulation } from ${JSON.stringify(new URL("../../dist/index.js", import.meta.url))};
    const simulation = await createSimulation("flow.json", { backend: "petsc" });
    if (process.env.OMPI_COMM_WORLD_RANK === "0") await simulation.run().catch((error) => console.log(error.message));`;
  const { stdout } = await launchRanks(2, folderWith(CHANNEL), "--input-type=module", "-e", script).done;
  expect(stdout).toBe("Rank 1 has ended before the others.\n");
});

test.each([
  ["the periodic box", BOX, [], /fourier: the petsc back end has no periodic box/],
  ["accuracy", { ...CHANNEL, accuracy: { drag: 1e-3 } }, [], /accuracy: this refines the mesh on one machine/],
  ["another back end", CHANNEL, ["--backend", "native"], /among 3 ranks. Add --backend petsc/],
  ["a probe outside", { ...CHANNEL, monitors: { u: { probe: "u", at: [3, 0] } } }, [], /lies outside the fluid/],
  ["too few cells", { ...CHANNEL, mesh: rectangle(1) }, [], /2 cells are too few for 3 ranks/],
])("%s is refused once", async (_, theCase, flags, message) => {
  const cwd = folderWith(theCase);
  const ended = await runOn(3, cwd, ...flags);
  expect([ended.status, errorLines(ended)]).toEqual([2, [expect.stringMatching(message)]]);
  expect(readdirSync(cwd)).toEqual(["flow.json"]);
});

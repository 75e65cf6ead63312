import { expect, test } from "vitest";
import { Cut } from "../../src/distributed/partition.ts";
import { refinedPart } from "../../src/distributed/refined-part.ts";
import { InputError } from "../../src/errors.ts";
import { ALONE } from "../../src/kernel/ranks.ts";
import { nodeHost } from "../../src/node/host.ts";
import { crc32 } from "../../src/numerics/crc32.ts";
import { meshOf, refusalOnMesh } from "../../src/run/discretize.ts";
import { rectangle } from "../fem/flows.ts";
import { gmshText, refusalOf } from "../mesh/support.ts";
import { KINDS, withSurfaces } from "./cases.ts";
import { caseOf, expectSameProblem, partsOf, serialDomain } from "./pretend-ranks.ts";

const runs = Object.entries(KINDS).flatMap(
  ([
    name,
    {
      runs = [
        [2, 3, 2],
        [3, 4, 1],
      ],
      runLength,
      ...input
    },
  ]) =>
    runs.map(([degree, ranks, levels]) => [name, degree, ranks, Math.min(levels, input.mesh.refine), input, runLength]),
);

test.each(runs)(
  "%s: degree %i on %i ranks, who refine %i times",
  async (_, degree, ranks, levels, input, runLength) => {
    const theCase = caseOf({ ...input, degree });
    const serial = await serialDomain(theCase);
    const onRanks = expectSameProblem(serial, await partsOf(theCase, ranks, levels, runLength));
    // A checkpoint has the same order on any number of ranks.
    expect(expectSameProblem(serial, await partsOf(theCase, 1, levels))).toEqual(onRanks);
  },
);

test.each([
  ["`where` in 3D", 3, 3072, 1],
  ["a square that is periodic both ways", 5, 1152, 2],
  ["a wall with no vertex off its rim", 3, 1296, 2],
  ["corner cells, of which `where` frees one", 5, 2560, 2],
])("%s: two ranks divide the mesh once it has 1,000 cells", async (name, refine, cellCount, deferredLevels) => {
  const { mesh, boundaries } = KINDS[name];
  const theCase = caseOf({ mesh: { ...mesh, refine }, boundaries });
  const kernel = { backend: "petsc", ranks: { count: 2 } };
  expect(await meshOf(theCase, nodeHost, () => {}, { kernel })).toMatchObject({ cellCount, deferredLevels });
});

test.each([
  ["selects no boundary facet", { vent: { where: "y == 1 && abs(x - 0.5) < 0.05", type: "outflow" }, default: "wall" }],
  [
    "share 1 facet",
    {
      a: { where: "y == 1 && x < 0.6", type: "outflow" },
      b: { where: "y == 1 && x > 0.49", type: "slip" },
      default: "wall",
    },
  ],
  [
    "has no condition (3 facets",
    { top: { where: "x < 0.8", type: "slip" }, left: "wall", right: "wall", bottom: "wall" },
  ],
  [
    "they have 12 and 11 facets",
    { left: { periodic: "right" }, tap: { where: "x == 1 && y < 0.1", type: "outflow" }, default: "wall" },
  ],
  ["is an interior interface", { gauge: "outflow", default: "wall" }, withSurfaces(2, 4, { gauge: (x) => x === 0.5 })],
])("every rank has the serial run's fault: %s", async (fault, boundaries, mesh = rectangle(3)) => {
  const theCase = caseOf({ mesh: { ...mesh, refine: 2 }, boundaries });
  const message = await refusalOf(serialDomain(theCase));
  expect(message).toContain(fault);
  expect((await partsOf(theCase, 3, 2)).map((error) => error.message)).toEqual([message, message, message]);
});

test("a case that is refused for another fault is not blamed for a `where` that only the refined facets meet", async () => {
  const theCase = caseOf({
    mesh: { ...rectangle(3), refine: 2 },
    boundaries: { vent: { where: "y == 1 && x < 0.1", type: "outflow" }, default: "wall" },
  });
  const mesh = await meshOf(theCase, nodeHost, () => {}, { saved: { refinedInParts: 2 } });
  const error = new InputError({ key: "monitors.p", message: "It lies outside." });
  expect((await refusalOnMesh(error, theCase, mesh)).message).toBe(error.message);
});

test("a rank that gets no prism of a pipe says why", async () => {
  const theCase = caseOf({ mesh: KINDS["a pipe"].mesh, boundaries: { default: "wall" } });
  const mesh = await meshOf(theCase, nodeHost, () => {}, { saved: { refinedInParts: 1 } });
  // Only the first of a prism's three tetrahedra stands for it.
  const others = new Cut(
    mesh.sampled.rawCells.map((cell) => cell % 3),
    1,
  );
  expect(await refusalOf(() => refinedPart(theCase, mesh, others, ALONE, {}))).toMatch(/too few for so many ranks/);
});

test("children that must be untangled get the serial run's shapes, with a note", async () => {
  const nodes = ["0 0", "1 0", "1 1", "0 1", "0.3 0.15", "1 0.45", "0.35 0.55", "0.5 1", "0 0.5"];
  const data = gmshText(nodes, ["9 1 1 2 3 5 6 7", "9 1 1 3 4 7 8 9"]);
  const theCase = caseOf({ mesh: { data, name: "bent.msh", refine: 2 }, boundaries: { default: "wall" } });
  const serial = await serialDomain(theCase);
  const said = [expect.stringMatching(/every rank refines the whole mesh to untangle/)];
  expectSameProblem({ ...serial, said }, await partsOf(theCase, 2, 2, 1));
});

test("the order of the unknowns is that of the checkpoints that exist", async () => {
  const mesh = { box: { from: [0, 0, 0], to: [1, 1, 1], cells: [2, 1, 1] }, scale: 0.1, refine: 2 };
  const [{ part }] = await partsOf(caseOf({ mesh, degree: 3, boundaries: { default: "wall" } }), 1, 2);
  expect(part.whole.identity).toBe("12 cells, 3418505151-2479289439-1864738111");
  const sums = [part.velocity, part.pressure].map(({ originals }) => crc32(new Uint8Array(originals.buffer)));
  expect(sums).toEqual([3571820293, 4280462781]);
});

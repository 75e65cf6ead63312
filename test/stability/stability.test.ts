import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { poiseuille, rayleighBenard, taylorCouette } from "../../scripts/lib/onsets.ts";
import { simulate } from "../../src/index.ts";
import { scratchFolder } from "../support/scratch.ts";

const run = (input, options = {}) => simulate(input, { threads: 1, ...options });
const AT_REST = {
  mesh: { rectangle: { from: [0, 0], to: [1, 1], cells: [4, 4] } },
  degree: 4,
  viscosity: 0.01,
  boundaries: { default: "slip" },
  time: "steady",
  stability: { modes: 4 },
  output: { report: false },
};

test("a fluid at rest in a box with slip walls decays at ν π² (m² + n²)", async () => {
  const { stability, warnings } = await run(AT_REST);
  const found = stability.modes.map(({ growthRate }) => -growthRate / (0.01 * Math.PI ** 2));
  expect(found).toEqual([2, 5, 5, 8].map((sum) => expect.closeTo(sum, 2)));
  expect(stability).toMatchObject({ stable: true, angularFrequency: 0 });
  expect(warnings).toEqual([]);
});

test("a mesh with fewer unknowns than the search has vectors gives its whole spectrum", async () => {
  const mesh = { rectangle: { from: [0, 0], to: [1, 1], cells: [2, 2] } };
  const { stability } = await run({ ...AT_REST, mesh, degree: 3, stability: { modes: 30 } });
  expect(stability.growthRate / (0.01 * Math.PI ** 2)).toBeCloseTo(-2, 1);
  expect(stability.modes.length).toBeGreaterThan(10);
});

// Which of these round-off spoils differs from one processor to the next.
test.each(["native", "wasm"])(
  "a search that exhausts a mesh finds no growing mode in a fluid at rest (%s)",
  async (backend) => {
    for (const [count, degree, wall] of [
      [2, 3, "slip"],
      [3, 2, "wall"],
      [2, 2, "slip"],
    ]) {
      for (const viscosity of [1e-6, 0.01, 3]) {
        const mesh = { rectangle: { from: [0, 0], to: [1, 1], cells: [count, count] } };
        const input = { ...AT_REST, mesh, degree, viscosity, boundaries: { default: wall }, stability: { modes: 30 } };
        const rates = (await run(input, { backend })).stability.modes.map(({ growthRate }) => growthRate / viscosity);
        expect(rates[0]).toBeLessThan(-19);
        expect(rates.at(-1)).toBeGreaterThan(-2000);
      }
    }
  },
);

test.each([
  ["Rayleigh-Bénard", rayleighBenard, 1707.762],
  ["Taylor-Couette", taylorCouette, 68.19],
])("%s flow turns unstable at the published onset", async (_, flow, onset) => {
  const [below, above] = [await run(flow(0.998 * onset, 3)), await run(flow(1.002 * onset, 3))];
  expect(below.stability.growthRate).toBeLessThan(0);
  expect(below.warnings).toEqual([]);
  expect(above.stability).toMatchObject({ stable: false, angularFrequency: 0 });
  expect(above.warnings).toEqual([expect.stringMatching(/unstable.*does not oscillate/)]);
});

test("Orszag's wave is found with no guess, and is written and charted", async () => {
  const out = scratchFolder();
  const { stability } = await run({ ...poiseuille(1e4, 1, [4, 12]), output: {} }, { out });
  expect(stability.growthRate).toBeCloseTo(0.00373967, 3.7);
  expect(stability.angularFrequency).toBeCloseTo(0.23752649, 3);
  expect(readdirSync(join(out, "modes"))).toEqual(
    expect.arrayContaining(["eigenvalues.csv", "mode-1-real.vtu", "mode-1-imaginary.vtu"]),
  );
  expect(readFileSync(join(out, "report.html"), "utf8")).toContain("Eigenvalues");
});

test("`near` finds a wave that a uniform stream carries, at −ν k² ± i k U", async () => {
  const { stability } = await run({
    ...AT_REST,
    boundaries: { left: { periodic: "right" }, default: { velocity: [1, 0] } },
    mesh: { rectangle: { from: [0, 0], to: [1, 1], cells: [6, 2] } },
    scalars: { c: { diffusivity: 0.05, source: "-c" } },
    viscosity: 1,
    stability: { near: [-3, 6] },
  });
  expect(stability.modes).toContainEqual({
    growthRate: expect.closeTo(-1 - 0.05 * (2 * Math.PI) ** 2, 3),
    angularFrequency: expect.closeTo(2 * Math.PI, 3),
  });
});

test("a steady run says that its stability is unchecked, unless it is slow", async () => {
  const notesAt = async (viscosity) => {
    const notes = [];
    const boundaries = { top: { velocity: ["16 * x^2 * (1 - x)^2", 0] }, default: "wall" };
    await run({ ...AT_REST, boundaries, viscosity, stability: false }, { onNote: (note) => notes.push(note) });
    return notes.join();
  };
  expect(await notesAt(0.002)).toMatch(/stability .* is unchecked/);
  expect(await notesAt(1)).not.toMatch(/unchecked/);
});

test("what cannot be analysed is refused by name", async () => {
  await expect(run({ ...AT_REST, time: { end: 1 } })).rejects.toThrow(/stability.*time: steady/);
  const boundaries = { left: { velocity: [1, 0] }, right: { resistance: 1 }, default: "slip" };
  await expect(run({ ...AT_REST, boundaries })).rejects.toThrow(/stability.*Windkessel/);
});

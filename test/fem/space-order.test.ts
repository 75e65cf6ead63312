import { describe, expect, test } from "vitest";
import { BACKENDS } from "../support/backends.ts";
import { annulus, box, ethierSteinman, kovasznay, rectangle, run, slope } from "./flows.ts";

async function expectOrders(build, [coarseCells, fineCells], degree, ceiling, backend) {
  const coarse = (await run(build(coarseCells, degree), { backend })).errors;
  const fine = (await run(build(fineCells, degree), { backend })).errors;
  const order = (norm) => slope(coarse[norm], fine[norm], fineCells / coarseCells);
  expect(order("velocityL2")).toBeGreaterThan(degree + 0.75);
  expect(order("velocityH1")).toBeGreaterThan(degree - 0.2);
  expect(order("velocityH1")).toBeLessThan(degree + 0.6);
  expect(order("pressureL2")).toBeGreaterThan(degree - 0.2);
  expect(fine.velocityL2).toBeLessThan(ceiling);
}

describe.each(BACKENDS)("order in space on %s", (backend) => {
  test.each([
    [2, 4e-3],
    [3, 2e-4],
    [4, 7e-6],
  ])("Kovasznay's flow at degree %i", (degree, ceiling) => expectOrders(kovasznay, [8, 16], degree, ceiling, backend));

  test.each([
    [2, 2],
    [2, 3],
    [2, 4],
    [3, 2],
    [3, 3],
  ])("in %iD degree %i holds a flow of that degree exactly", async (dimension, k) => {
    const velocity = [`(x + 2 * y + z)^${k} / 9`, `(x^${k} - (x + 2 * y + z)^${k} / 9) / 2`, `(x - y)^${k}`];
    const exact = { velocity: velocity.slice(0, dimension), pressure: `(x - y + z)^${k - 1}` };
    const flow = { mesh: dimension === 2 ? rectangle(3) : box(2), degree: k, viscosity: 1, gradDiv: 0.1, exact };
    const boundaries = { default: { velocity: "exact" } };
    const { errors } = await run(
      { ...flow, boundaries, initial: "rest", force: "manufactured", time: "steady" },
      { backend },
    );
    expect(errors.velocityH1).toBeLessThan(1e-8);
    expect(errors.pressureL2).toBeLessThan(1e-8);
  });

  test("Couette's flow between curved walls", () => {
    const speed = "(4 / (x^2 + y^2) - 1) / 3";
    const couette = (rings) => ({
      mesh: annulus(rings),
      viscosity: 0.1,
      exact: {
        velocity: [`-y * ${speed}`, `x * ${speed}`],
        pressure: "((x^2 + y^2) / 2 - 4 * log(x^2 + y^2) - 8 / (x^2 + y^2)) / 9",
      },
      initial: "rest",
      boundaries: { inner: { velocity: ["-y", "x"] }, outer: "wall" },
      time: "steady",
    });
    return expectOrders(couette, [4, 8], 2, 1e-3, backend);
  });
});

test.each([
  [2, [4, 6], 8e-3],
  [3, [2, 4], 2e-3],
])("Ethier and Steinman's flow at degree %i has full order, and WASM agrees", async (degree, cells, ceiling) => {
  await expectOrders(ethierSteinman, cells, degree, ceiling, "native");
  const errorOn = async (backend) => (await run(ethierSteinman(2, degree), { backend })).errors.velocityL2;
  expect(await errorOn("wasm")).toBeCloseTo(await errorOn("native"), 7);
});

test("the convective form keeps the order", () =>
  expectOrders((cells, degree) => ({ ...kovasznay(cells, degree), convectionForm: "convective" }), [8, 16], 3, 3e-4));

// Its unknown p − |u|²/2 is rougher than p, and holds the velocity at order k on these meshes.
test("the EMAC form converges to the true velocity and pressure", async () => {
  const errors = async (cells) => (await run({ ...kovasznay(cells, 3), convectionForm: "emac" })).errors;
  const [coarse, fine] = [await errors(16), await errors(32)];
  expect(slope(coarse.velocityL2, fine.velocityL2)).toBeGreaterThan(3);
  expect(fine.velocityL2).toBeLessThan(3e-4);
  expect(fine.pressureL2).toBeLessThan(1e-3);
});

test("grad-div keeps the error bounded as the viscosity vanishes", async () => {
  const error = async (viscosity, gradDiv) => {
    const { errors } = await run({
      mesh: rectangle(8),
      viscosity,
      gradDiv,
      exact: {
        velocity: ["16 * sin(pi*x)^2 * y * (1 - y) * (1 - 2*y)", "-8 * pi * sin(2*pi*x) * y^2 * (1 - y)^2"],
        pressure: "sin(pi*x) * cos(pi*y)",
      },
      force: "manufactured",
      boundaries: { default: "wall" },
      time: { end: 2, step: 0.05 },
    });
    return errors.velocityL2;
  };
  const [small, tiny] = [await error(1e-6, 0.05), await error(1e-10, 0.05)];
  expect(tiny / small).toBeCloseTo(1, 1);
  expect(await error(1e-10, 0)).toBeGreaterThan(2 * tiny);
});

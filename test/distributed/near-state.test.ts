import { expect, test } from "vitest";
import { stateNear } from "../../src/distributed/near-state.ts";
import { Cut } from "../../src/distributed/partition.ts";
import { numberNodes } from "../../src/fem/space/numbering.ts";
import { nodePoints } from "../../src/fem/space/tables.ts";
import { resampler } from "../../src/flow/resample.ts";
import { mapPoint } from "../../src/mesh/geometry/cell-map.ts";
import { LagrangeBasis } from "../../src/mesh/geometry/simplex.ts";
import { annulus } from "../fem/flows.ts";
import { block, generate, load, randomNumbers } from "../mesh/support.ts";

/** Random values, so that no cell can stand in for another. */
function stateOn(mesh) {
  const { dimension } = mesh;
  const basis = new LagrangeBasis(dimension, 2);
  const { count, cellNodes: cells } = numberNodes(mesh, basis, []);
  const [points, places, random] = [new Float64Array(count * dimension), nodePoints(basis), randomNumbers(1)];
  for (const [at, point] of cells.entries())
    points.set(mapPoint(mesh, Math.floor(at / basis.size), places[at % basis.size]), point * dimension);
  const values = (width) => Float64Array.from({ length: count * width }, random);
  return {
    kind: "mesh",
    dimension,
    degree: 2,
    points,
    cells,
    velocity: values(dimension),
    pressure: values(1),
    scalars: { T: values(1) },
  };
}

function valuesAt(points, state) {
  const count = points.length / state.dimension;
  const arrays = [state.velocity, state.pressure, state.scalars.T].map((from, i) => ({
    from,
    to: new Float64Array(count * (i === 0 ? state.dimension : 1)),
  }));
  const outside = resampler(state)(points, arrays);
  return [...outside, ...arrays.flatMap(({ to }) => [...to])];
}

test.each([
  [
    "a ring within a larger square",
    () => load(annulus(8).data),
    block([16, 16], { from: [-2.51, -2.43], to: [2.47, 2.59] }),
  ],
  [
    "a box",
    () => generate(block([40, 5, 5], { to: [8, 1, 1] })),
    block([16, 2, 2], { from: [0.013, 0.021, 0.034], to: [7.97, 0.96, 0.99] }),
  ],
])("an eighth of a mesh takes the same values from the near cells of %s as from all", async (_, earlier, origin) => {
  const [state, mesh] = [stateOn(await earlier()), await generate(origin)];
  const owners = new Int32Array(mesh.cellCount).map((_, cell) => (8 * cell) / mesh.cellCount);
  const part = new Cut(owners, 0).mesh(mesh);
  const near = stateNear(state, part);
  expect(near.cells.length).toBeLessThan(0.6 * state.cells.length);
  const { points } = stateOn(part);
  const [found, expected] = [valuesAt(points, near), valuesAt(points, state)];
  expect(Math.max(...found.map((value, i) => Math.abs(value - expected[i])))).toBeLessThan(1e-9);
});

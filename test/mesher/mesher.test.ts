import { describe, expect, test } from "vitest";
import { InputError } from "../../src/errors.ts";
import { simulate } from "../../src/index.ts";
import { loadMesh } from "../../src/mesh/load.ts";
import {
  area,
  circle,
  curve,
  distance,
  facetLengths,
  facets,
  mesh,
  naca,
  polygon,
  rectangle,
  smallestAngles,
  sum,
  TURN,
  triangles,
} from "./shapes.ts";

const square = rectangle([0, 0], [1, 1]);
const channel = () => mesh(rectangle([0, 0], [2.2, 0.41]), [circle([0.2, 0.2], 0.05, 0.005)], 0.04, 0.2);

describe("sizes", () => {
  test("grow from a side at the rate given, up to the largest", () => {
    const ratios = triangles(channel()).map(([a, b, c]) => {
      const centre = [0, 1].map((axis) => (a[axis] + b[axis] + c[axis]) / 3);
      const wanted = Math.min(0.04, 0.005 + 0.2 * (distance(centre, [0.2, 0.2]) - 0.05));
      return (distance(a, b) + distance(b, c) + distance(c, a)) / 3 / wanted;
    });
    expect(sum(ratios) / ratios.length).toBeCloseTo(1, 1);
    expect(Math.min(...ratios)).toBeGreaterThan(0.6);
    expect(Math.max(...ratios)).toBeLessThan(1.35);
  });

  test("may differ on opposite sides", () => {
    const m = mesh(rectangle([0, 0], [1, 1], [0.02]), [], 0.25, 0.3);
    expect([facets(m, "bottom").length, facets(m, "top").length]).toEqual([50, 4]);
  });

  test("follow the curvature", () => {
    expect(facets(mesh(circle([0, 0], 1), [], 10)).length).toBe(16);
    const lengths = facetLengths(mesh(rectangle([-1, -1], [2, 1]), [naca()], 0.5), "curve");
    // The nose has the radius 0.0159.
    expect(Math.min(...lengths)).toBeLessThan(0.0159 / 2);
    expect(Math.max(...lengths)).toBeGreaterThan(0.08);
  });
});

describe("shapes", () => {
  test("curved cells give the area at fourth order", () => {
    const ellipse = curve([(t) => [1.2 * Math.cos(t), Math.sin(t)], 0, TURN]);
    const [coarse, fine] = [0.2, 0.1].map((size) => Math.abs(area(mesh(ellipse, [], size)) - 1.2 * Math.PI));
    expect(Math.log2(coarse / fine)).toBeCloseTo(4, 0);
    expect(fine).toBeLessThan(1e-6);
  });

  test("a corner inside one piece of a curve becomes a vertex", () => {
    const diamond = (t) =>
      [Math.cos(t), Math.sin(t)].map((value) => value / (Math.abs(Math.cos(t)) + Math.abs(Math.sin(t))));
    const m = mesh(curve([diamond, 1, 1 + TURN]), [], 0.3);
    expect(area(m)).toBeCloseTo(2, 7);
    expect(m.cellCount).toBeLessThan(120);
  });

  test("curved sides that are copies of each other match, so that they can be periodic", () => {
    const wave = (t) => 0.2 * Math.sin(TURN * t);
    const outline = curve(
      [(t) => [t, wave(t)], 0, 1],
      [(t) => [1, t], 0, 1],
      [(t) => [t, 1 + wave(t)], 1, 0],
      [(t) => [0, t], 1, 0],
    );
    const middles = facets(mesh(outline, [circle([0.3, 0.3], 0.05)], 0.2), "curve").map(([, middle]) => middle);
    const lower = middles.filter(([x, y]) => Math.abs(y - wave(x)) < 1e-9);
    expect(lower.length).toBeGreaterThan(10);
    for (const [x, y] of lower)
      expect(Math.min(...middles.map((point) => distance(point, [x, y + 1])))).toBeLessThan(1e-10);
  });

  test.each([0.1, 1, 10, 24])("a wedge of %d degrees has one sharp cell", (degrees) => {
    const [sharpest, second] = smallestAngles(
      mesh(
        polygon([
          [0, 0],
          [1, 0],
          [1, Math.tan((degrees * TURN) / 360)],
        ]),
        [],
        0.2,
      ),
    );
    expect(sharpest).toBeCloseTo(degrees, 6);
    expect(second).toBeGreaterThan(25);
  });

  test("a polygon may repeat its first point, and a curve may miss its start by a typed digit", () => {
    expect(
      area(
        mesh(
          polygon([
            [0, 0],
            [2, 0],
            [0, 2],
            [0, 0],
          ]),
          [],
          1,
        ),
      ),
    ).toBeCloseTo(2, 12);
    expect(area(mesh(curve([(t) => [Math.cos(t), Math.sin(t)], 0, 62832e-4]), [], 0.2))).toBeCloseTo(Math.PI, 3);
  });

  test("no cell has two sides on the walls of a rectangle", () => {
    for (const size of [5, 0.5, 0.13, 0.07]) {
      const { exterior } = mesh(square, [], size);
      expect(new Set(exterior.map((facet) => facet >> 2)).size).toBe(exterior.length);
    }
  });

  test("the same input gives the same mesh", () => expect(channel()).toEqual(channel()));
});

describe("refusals", () => {
  const disc = (t) => [Math.cos(t), Math.sin(t)];
  const small = circle([0.5, 0.5], 0.1);
  test.each([
    [
      "a bow tie",
      polygon([
        [0, 0],
        [1, 1],
        [1, 0],
        [0, 1],
      ]),
      [],
      /mesh.outline: .* itself near \(0.5, 0.5\)/,
    ],
    ["a figure of eight", curve([(t) => [Math.cos(t), Math.sin(2 * t)], 0, TURN]), [], /itself near \(0, 0\)/],
    ["two turns of a circle", curve([disc, 0, 2 * TURN]), [], /touches itself/],
    [
      "a flat polygon",
      polygon([
        [0, 0],
        [1, 1],
        [3, 3],
      ]),
      [],
      /encloses no area/,
    ],
    ["a hole across the outline", square, [circle([1, 0.5], 0.2)], /holes\[0\]: .* the outline near \(1, 0.[37]\)/],
    ["a hole that touches the outline", square, [circle([0.5, 0.2], 0.2)], /touches the outline/],
    ["a hole that shares a side", square, [rectangle([0.2, 0], [0.4, 0.1])], /touches the outline/],
    ["holes that touch", square, [small, circle([0.62, 0.66], 0.1)], /holes\[1\]: .* touches mesh.holes\[0\]/],
    ["the same hole twice", square, [small, small], /touches mesh.holes\[0\]/],
    ["a hole outside", square, [circle([-2, 0.5], 0.1)], /outside the outline/],
    ["a hole round the outline", square, [circle([0, 0], 5)], /outside the outline/],
    ["a hole in a hole", square, [small, circle([0.5, 0.5], 0.3)], /holes\[0\]: .* inside mesh.holes\[1\]/],
    ["an open curve", curve([disc, 0, Math.PI]), [], /not closed: it ends at \(-1, 0\) but starts at \(1, 0\)/],
    ["pieces that do not join", curve([disc, 0, 3], [disc, 4, TURN]), [], /piece 1 ends at .* piece 2 starts/],
    ["a curve that jumps", curve([(t) => disc(t).map((v) => (t > 1 && t < 2 ? 2 * v : v)), 0, TURN]), [], /jumps from/],
    ["a curve with no value", curve([(t) => [t, Math.sqrt(t)], -1, 1]), [], /curve.y: the value at t = -1 is NaN/],
    [
      "a curve of noise",
      curve([(t) => disc(t).map((v) => v * (2 + Math.sin(1e6 * t))), 0, TURN]),
      [],
      /winds too often/,
    ],
    ["a speck", square, [circle([0.5, 0.5], 1e-9)], /too small beside an outline 1 across/],
    ["a tiny size on one side", square, [circle([0.5, 0.5], 0.3, 5e-7)], /sizes need about/],
    ["a long hairline gap", square, [rectangle([0.1, 1e-7], [0.9, 0.5])], /too narrow to mesh/],
  ])("%s", (_, outline, holes, message) => {
    expect(() => mesh(outline, holes, 0.1)).toThrow(
      expect.objectContaining({ name: "InputError", message: expect.stringMatching(message) }),
    );
  });

  test("name the case file and the line", async () => {
    const set = ["constants.H=0.22"];
    await expect(simulate("examples/cylinder-meshed.yaml", { set })).rejects.toThrow(
      /meshed.yaml:8: mesh.holes\[0\]: .* crosses/,
    );
  });

  test("too many cells, before any is made", async () => {
    expect(() => mesh(square, [], 1e-5)).toThrow(/about 23,000,000,000 cells/);
    expect(() => mesh(square, [], 1e-200)).toThrow(InputError);
    const domain = {
      kind: "mesh",
      origin: { kind: "outline", outline: square, holes: [], size: 5e-4, growth: 0.2 },
      refine: 0,
    };
    await expect(loadMesh(domain, { readFile() {}, note() {}, memoryLimit: 1e8 })).rejects.toThrow(/of memory/);
  });
});

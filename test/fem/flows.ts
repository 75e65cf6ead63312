// Flows with known solutions, and meshes for them.
import { simulate } from "../../src/index.ts";

export const run = (theCase, options = {}) => simulate(theCase, { backend: "native", threads: 1, ...options });
export const last = (result, name) => result.monitors[name].last;
export const slope = (coarse, fine, ratio = 2) => Math.log(coarse / fine) / Math.log(ratio);

export const rectangle = (cells, to = [1, 1], from = [0, 0]) => ({
  rectangle: { from, to, cells: [cells].flat().length === 2 ? cells : [cells, cells] },
});
export const box = (cells, to = [1, 1, 1], from = [0, 0, 0]) => ({ box: { from, to, cells: [cells, cells, cells] } });

export const kovasznay = (cells, degree) => ({
  mesh: rectangle(cells, [1, 1.5], [-0.5, -0.5]),
  degree,
  viscosity: 1 / 40,
  constants: { L: "20 - sqrt(400 + 4 * pi^2)" },
  exact: {
    velocity: ["1 - exp(L * x) * cos(2 * pi * y)", "L / (2 * pi) * exp(L * x) * sin(2 * pi * y)"],
    pressure: "(1 - exp(2 * L * x)) / 2",
  },
  initial: "rest",
  boundaries: { default: { velocity: "exact" } },
  time: "steady",
});

const cyclic = (text) =>
  ["xyz", "yzx", "zxy"].map(([X, Y, Z]) => text.replace(/[XYZ]/g, (letter) => ({ X, Y, Z })[letter]));

export const ethierSteinman = (cells, degree) => ({
  mesh: box(cells, [1, 1, 1], [-1, -1, -1]),
  degree,
  viscosity: 1,
  constants: { a: "pi / 4", d: "pi / 2" },
  exact: {
    velocity: cyclic("-a * exp(-d^2 * t) * (exp(a*X) * sin(a*Y + d*Z) + exp(a*Z) * cos(a*X + d*Y))"),
    pressure: `-a^2 / 2 * exp(-2 * d^2 * t) * (${cyclic("exp(2*a*X) + 2 * sin(a*X + d*Y) * cos(a*Z + d*X) * exp(a * (Y + Z))").join(" + ")})`,
  },
  boundaries: { default: { velocity: "exact" } },
  time: { end: 0.02, step: 0.004, order: 3 },
});

/** Quadratic in space, so that the elements hold it and all of the error comes from the steps. */
export const polynomial = (time, more = {}) => ({
  mesh: rectangle(3),
  viscosity: 0.05,
  gradDiv: 0.05,
  exact: {
    velocity: ["cos(3*t) * y^2 + sin(2*t) * x^2", "exp(-t) * x^2 - 2 * sin(2*t) * x * y"],
    pressure: "cos(2*t) * (x - y)",
  },
  force: "manufactured",
  boundaries: { default: { velocity: "exact" } },
  time,
  ...more,
});

/** The ring 1 < r < 2 in curved triangles, as a Gmsh file with the boundaries `inner` and `outer`. */
export function annulus(rings) {
  const [across, around] = [2 * rings + 1, 16 * rings];
  const id = (i, j) => 1 + i * around + (j % around);
  const nodes = Array.from({ length: across * around }, (_, k) => {
    const [radius, angle] = [1 + Math.floor(k / around) / (across - 1), (2 * Math.PI * (k % around)) / around];
    return `${k + 1} ${radius * Math.cos(angle)} ${radius * Math.sin(angle)} 0`;
  });
  const elements = [];
  for (let j = 0; j < around; j += 2) {
    for (const [tag, i] of [
      [1, 0],
      [2, across - 1],
    ]) {
      elements.push([8, 2, tag, tag, id(i, j), id(i, j + 2), id(i, j + 1)]);
    }
    for (let i = 0; i + 2 < across; i += 2) {
      const at = (pairs) => pairs.split(" ").map(([a, b]) => id(i + Number(a), j + Number(b)));
      elements.push([9, 2, 3, 3, ...at("00 20 22 10 21 11")], [9, 2, 3, 3, ...at("00 22 02 11 12 01")]);
    }
  }
  const section = (name, lines) => [`$${name}`, lines.length, ...lines, `$End${name}`];
  const data = [
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat",
    ...section("PhysicalNames", ['1 1 "inner"', '1 2 "outer"']),
    ...section("Nodes", nodes),
    ...section(
      "Elements",
      elements.map((element, k) => [k + 1, ...element].join(" ")),
    ),
  ].join("\n");
  return { data, name: "annulus.msh" };
}

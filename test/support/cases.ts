// Small cases for tests of the layers above the flows.

export const CAVITY = {
  mesh: { rectangle: { from: [0, 0], to: [1, 1], cells: [4, 4] } },
  viscosity: 0.01,
  boundaries: { top: { velocity: ["16 * x^2 * (1 - x)^2 * sin(3 * t)", 0] }, default: "wall" },
  time: { end: 1, step: 0.05, order: 2 },
  monitors: { centre: { probe: "u", at: [0.5, 0.5] }, energy: { measure: "energy" } },
  output: { report: false },
};

/** u = (y² cos t, x² sin t) and p = (x − y) sin t lie in P2/P1, so the only error is that of the steps. */
export const POLYNOMIAL = {
  mesh: { rectangle: { from: [0, 0], to: [1, 1], cells: [3, 3] } },
  viscosity: 0.1,
  exact: { velocity: ["y^2 * cos(t)", "x^2 * sin(t)"], pressure: "(x - y) * sin(t)" },
  force: "manufactured",
  boundaries: { default: { velocity: "exact" } },
  time: { end: 1, step: 0.04, order: 4 },
  monitors: { v: { probe: "v", at: [0.5, 0.25] } },
  output: { report: false },
};

export const BOX = {
  fourier: { size: ["2 * pi", "2 * pi"], modes: [16, 16] },
  viscosity: 0.05,
  initial: ["sin(x) * cos(y) + 0.3 * sin(2 * y)", "-cos(x) * sin(y)"],
  time: { end: 1, step: 0.02, order: 3 },
  monitors: { centre: { probe: "u", at: [1, 2] }, energy: { measure: "energy" } },
  output: { report: false },
};

/** A case with some of its time and output keys changed. */
export function varied(base, { time, output, ...rest }) {
  return { ...base, ...rest, time: { ...base.time, ...time }, output: { ...base.output, ...output } };
}

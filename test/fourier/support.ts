import { checkCase } from "../../src/case/check.ts";
import { createFourierFlow } from "../../src/fourier/fourier-flow.ts";
import { testKernel } from "../support/backends.ts";

export const measures = (...names) => Object.fromEntries(names.map((name) => [name, { measure: name }]));

/** A started flow, with what it has said. */
export async function openFlow(backend, input, { threads = 1, memoryLimit = 2 ** 31, snapshot = undefined } = {}) {
  const theCase = checkCase(input);
  const [notes, warnings] = [[], []];
  const kernel = await testKernel(backend, threads);
  const context = { kernel, memoryLimit, note: (text) => notes.push(text), warn: (text) => warnings.push(text) };
  const flow = createFourierFlow(theCase, context);
  if (snapshot) flow.restore(snapshot);
  while (!flow.started) flow.advance();
  const row = () => {
    const values = flow.measure();
    return { ...flow.progress, ...Object.fromEntries(theCase.monitors.map(({ name }, i) => [name, values[i]])) };
  };
  /** The rows of the remaining steps, or of the next `most`. */
  const march = (most = Number.POSITIVE_INFINITY) => {
    const rows = [];
    while (!flow.progress.finished && rows.length < most) if (flow.advance()) rows.push(row());
    return rows;
  };
  return { flow, kernel, notes, warnings, row, march };
}

export const largest = (values) => Array.from(values).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
export const largestGap = (a, b) => largest(Array.from(a, (value, i) => value - b[i]));

/** The points of a grid, with x varying fastest. */
export function gridPoints(shape, size) {
  const count = shape.reduce((all, own) => all * own);
  return Array.from({ length: count }, (_, index) =>
    shape.map((own, axis) => {
      const stride = shape.slice(0, axis).reduce((all, earlier) => all * earlier, 1);
      return ((Math.floor(index / stride) % own) * size[axis]) / own;
    }),
  );
}

/** The integer wave vectors in the order of a list of modes. */
export function listedModes(modes) {
  const range = (axis) => {
    const highest = Math.floor((modes[axis] - 1) / 2);
    const first = axis === 0 ? 0 : -highest;
    return Array.from({ length: highest - first + 1 }, (_, i) => first + i);
  };
  return modes.reduce((inner, _, axis) => range(axis).flatMap((k) => inner.map((rest) => [...rest, k])), [[]]);
}

export const noise = (count, seed = 1) => Array.from({ length: count }, (_, i) => Math.sin(seed + 12.9898 * i * i));

/** Huang and Shen's first example. */
export const PAPER = {
  fourier: { size: [2, 2], modes: [40, 40] },
  viscosity: 1,
  exact: {
    velocity: [
      "pi * exp(sin(pi * x)) * exp(sin(pi * y)) * cos(pi * y) * sin(t)^2",
      "-pi * exp(sin(pi * x)) * exp(sin(pi * y)) * cos(pi * x) * sin(t)^2",
    ],
    pressure: "exp(cos(pi * x) * sin(pi * y)) * sin(t)^2",
  },
  force: "manufactured",
};

export const SHEAR_LAYER = {
  fourier: { size: [1, 1], modes: [64, 64] },
  viscosity: 1e-3,
  initial: ["tanh(30 * (y <= 0.5 ? y - 0.25 : 0.75 - y))", "0.05 * sin(2 * pi * x)"],
};

export const TAYLOR_GREEN = {
  fourier: { size: ["2 * pi", "2 * pi", "2 * pi"], modes: [16, 16, 16] },
  viscosity: 0.000625,
  initial: ["sin(x) * cos(y) * cos(z)", "-cos(x) * sin(y) * cos(z)", 0],
};

/** A decaying Beltrami flow that is carried by a mean flow, in a box with uneven sides and counts. */
export const BELTRAMI = {
  fourier: { size: ["2 * pi", "4 * pi", "6 * pi"], modes: [8, 9, 10] },
  viscosity: 0.1,
  exact: {
    velocity: [
      "0.3 + exp(-0.1 * t) * (sin(z - 0.1 * t) + cos(y + 0.2 * t))",
      "-0.2 + exp(-0.1 * t) * (sin(x - 0.3 * t) + cos(z - 0.1 * t))",
      "0.1 + exp(-0.1 * t) * (sin(y + 0.2 * t) + cos(x - 0.3 * t))",
    ],
    pressure:
      "-exp(-0.2 * t) * (sin(z - 0.1 * t) * cos(y + 0.2 * t) + sin(x - 0.3 * t) * cos(z - 0.1 * t)" +
      " + sin(y + 0.2 * t) * cos(x - 0.3 * t))",
  },
};

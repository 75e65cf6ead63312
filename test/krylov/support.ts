import { rectangle, run } from "../fem/flows.ts";

export const cavity = (cells, viscosity, more = {}) => ({
  mesh: rectangle(cells),
  viscosity,
  boundaries: { top: { velocity: [1, 0] }, default: "wall" },
  time: "steady",
  ...more,
});

/** Fails if the direct solver had to take over. */
export const iterate = (theCase, options = {}) =>
  run(
    { ...theCase, solver: "iterative" },
    {
      onNote(note) {
        if (note.includes("stalled")) throw new Error(note);
      },
      ...options,
    },
  );

/** The largest difference, over the largest entry. */
export function distance(values, reference) {
  const largest = (of) => reference.reduce((most, value, i) => Math.max(most, Math.abs(of(value, i))), 0);
  return largest((value, i) => value - values[i]) / largest((value) => value);
}

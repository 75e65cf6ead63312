import type { Case, FourierDomain, Unsteady } from "../case/case.ts";
import { InputError } from "../errors.ts";
import type { FlowContext } from "../flow/flow.ts";

const product = (counts: readonly number[]): number => counts.reduce((all, count) => all * count);
const gigabytes = (bytes: number): string => `${Number((bytes / 1e9).toPrecision(3))} GB`;

export function periodicParts({ domain, time }: Case): { domain: FourierDomain; time: Unsteady } {
  if (domain.kind === "fourier" && time.kind === "unsteady") return { domain, time };
  throw new InputError("expected an unsteady case in a periodic box");
}

/** At least 3/2 as many points as modes, with no new prime factor above 5. */
export function finerShape(modes: readonly number[]): number[] {
  return modes.map((count) => (count % 2 === 0 ? (count / 2) * 3 : count % 5 === 0 ? (count / 5) * 8 : count * 2));
}

/** The most bytes that a run holds at once, with its output. */
export function estimateFourierMemory(theCase: Case): number {
  const { domain, time } = periodicParts(theCase);
  const { modes } = domain;
  const dimension = modes.length;
  // The kernel rounds kx up to whole SIMD blocks, and the rows of an odd count up to the next transform length.
  const rows = modes.map((count, axis) =>
    axis === 0 ? 8 * Math.ceil(count / 8) : count % 2 === 0 ? count : 1.2 * count + 1,
  );
  const scalar = 8 * product(rows);
  const controlled = time.steps.kind === "controlled";
  // The start of a fixed order above 2 holds its substeps beside the levels that it has reached.
  const levels = controlled || time.order <= 2 ? time.order + 2 : 3 * time.order - 1;
  const hasMetric = controlled || theCase.monitors.some(({ quantity }) => Object.values(quantity).includes("gEnergy"));

  const vectors = levels + 1 + Number(hasMetric) + Number(theCase.force !== undefined);
  const products = (1.5 * dimension * (dimension + 1)) / 2;
  const pressureAndGrid = 3;
  // Only one of these is alive at a time. A checkpoint is held as lists, and again as bytes.
  const fields = 2 * (dimension === 2 ? 4 : 7);
  const checkpoint = theCase.output.checkpoints ? (2 * (time.order + 2) + 1) * dimension : 0;
  const errors = theCase.exact ? 2 * (product(finerShape(modes)) / product(modes)) : 0;
  return Math.ceil(scalar * (vectors * dimension + products + pressureAndGrid + Math.max(fields, checkpoint, errors)));
}

export function requireMemory(theCase: Case, { memoryLimit, kernel }: FlowContext): void {
  const needed = estimateFourierMemory(theCase);
  if (needed <= memoryLimit) return;
  const key = "fourier.modes";
  const other = kernel.backend === "wasm" ? ", a lower order, or the native back end" : " or a lower order";
  throw new InputError({
    file: theCase.file,
    line: theCase.lineOf(key),
    key,
    message: `the run needs about ${gigabytes(needed)} of memory, but has ${gigabytes(memoryLimit)}. Use fewer modes${other}.`,
  });
}

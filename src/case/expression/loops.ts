// One instruction over a block of points.

import type { Instruction } from "./instructions.ts";
import { USES } from "./term.ts";

export type Loop = (count: number) => void;

const TABLE_BITS = 11;
const COSTLY = /^(a?(sin|cos|tan)h?|exp|log\d*|ln|cbrt|erf)$/;

/** On a grid, a function of one coordinate meets few arguments, and many times each. */
export function repeatsOnGrids({ kind, uses }: Instruction): boolean {
  const space = uses & USES.space;
  return COSTLY.test(kind) && (space === USES.x || space === USES.y || space === USES.z);
}

/** Looks each argument up, by its bits, in a table of earlier arguments and results. */
function lookUp(
  { kind, evaluate }: Instruction,
  table: Float64Array,
  out: Float64Array,
  a: Float64Array,
  bits: Int32Array,
  n: number,
): void {
  const shift = 32 - TABLE_BITS;
  for (let i = 0; i < n; i++) {
    const x = a[i];
    const slot = (Math.imul(bits[2 * i] ^ bits[2 * i + 1], 0x61c88647) >>> shift) << 1;
    if (table[slot] !== x) {
      table[slot] = x;
      table[slot + 1] = kind === "sin" ? Math.sin(x) : kind === "cos" ? Math.cos(x) : +evaluate(x, 0, 0, 0);
    }
    out[i] = table[slot + 1];
  }
}

export function rememberingLoop(instruction: Instruction, out: Float64Array, [a]: Float64Array[]): Loop {
  const bits = new Int32Array(a.buffer, a.byteOffset, 2 * a.length);
  const table = new Float64Array(2 << TABLE_BITS).fill(Number.NaN);
  return (n) => lookUp(instruction, table, out, a, bits, n);
}

/** The common operations have loops of their own, which the engine compiles without a call for each point. */
function run(
  kind: string,
  evaluate: Instruction["evaluate"],
  out: Float64Array,
  inputs: Float64Array[],
  n: number,
): void {
  const a = inputs[0];
  const b = inputs[1];
  const c = inputs[2];
  const d = inputs[3];
  if (kind === "*") for (let i = 0; i < n; i++) out[i] = a[i] * b[i];
  else if (kind === "+") for (let i = 0; i < n; i++) out[i] = a[i] + b[i];
  else if (kind === "-") for (let i = 0; i < n; i++) out[i] = a[i] - b[i];
  else if (kind === "/") for (let i = 0; i < n; i++) out[i] = a[i] / b[i];
  else if (kind === "negate") for (let i = 0; i < n; i++) out[i] = -a[i];
  else if (kind === "?") for (let i = 0; i < n; i++) out[i] = a[i] ? b[i] : a[i] === 0 ? c[i] : a[i];
  else if (kind === "sin") for (let i = 0; i < n; i++) out[i] = Math.sin(a[i]);
  else if (kind === "cos") for (let i = 0; i < n; i++) out[i] = Math.cos(a[i]);
  else if (kind === "exp") for (let i = 0; i < n; i++) out[i] = Math.exp(a[i]);
  else for (let i = 0; i < n; i++) out[i] = evaluate(a[i], b[i], c[i], d[i]);
}

export function plainLoop({ kind, evaluate }: Instruction, out: Float64Array, inputs: Float64Array[]): Loop {
  const padded = [0, 1, 2, 3].map((i) => inputs[i] ?? inputs[0]);
  return (n) => run(kind, evaluate, out, padded, n);
}

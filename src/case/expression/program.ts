// An expression as a list of instructions, each of which runs over a block of points.

import { byDifferences } from "./differences.ts";
import { OPERATIONS, type Operation } from "./operations.ts";
import { inOrder, type Term, USES, VARIABLES } from "./term.ts";

/** The registers of a block should stay in the processor's cache. */
const LARGEST_BLOCK = 256;
const REGISTER_VALUES = 2 ** 16;

interface Instruction {
  kind: Term["kind"];
  uses: number;
  evaluate: (a: number, b: number, c: number, d: number) => number;
  /** Indices of values. The first four are x, y, z and t, and instruction i gives value 4 + i. */
  operands: number[];
}

/** An instruction with the registers that it writes and reads. */
interface BlockInstruction extends Pick<Instruction, "kind" | "evaluate"> {
  out: Float64Array;
  inputs: Float64Array[];
}

const INPUTS = [0, 1, 2, 3];

function instructionOf({ kind, uses, value, call, by }: Term, operands: number[]): Instruction {
  if (call) return { kind, uses, evaluate: byDifferences(call, by ?? []), operands: INPUTS };
  return { kind, uses, evaluate: value === undefined ? OPERATIONS[kind as Operation] : () => value, operands };
}

/** Equal subexpressions become one instruction. */
function linearise(expression: Term): { instructions: Instruction[]; result: number } {
  const instructions: Instruction[] = [];
  const indexOf = new Map<Term, number>();
  const known = new Map<string | Term, number>(VARIABLES.map((name, index) => [`${name} `, index]));
  for (const term of inOrder(expression)) {
    const operands = term.operands.map((operand) => indexOf.get(operand) as number);
    if (term.kind === "+" || term.kind === "*") operands.sort((a, b) => a - b);
    const signature = term.call ? term : `${term.kind} ${term.value ?? operands}`;
    if (!known.has(signature))
      known.set(signature, INPUTS.length - 1 + instructions.push(instructionOf(term, operands)));
    indexOf.set(term, known.get(signature) as number);
  }
  return { instructions, result: indexOf.get(expression) as number };
}

/** The register of each value. That of a value which varies in space is used again after its last reader. */
function allocate(instructions: Instruction[]): { registerOf: number[]; count: number } {
  const lastReader: number[] = [];
  instructions.forEach(({ operands }, i) => {
    for (const operand of operands) lastReader[operand] = i;
  });
  const registerOf = [...INPUTS];
  const free: number[] = [];
  let count = INPUTS.length;
  instructions.forEach(({ operands, uses }, i) => {
    for (const operand of new Set(operands)) {
      const varies = operand >= INPUTS.length && instructions[operand - INPUTS.length].uses & USES.space;
      if (varies && lastReader[operand] === i) free.push(registerOf[operand]);
    }
    registerOf.push((uses & USES.space ? free.pop() : undefined) ?? count++);
  });
  return { registerOf, count };
}

/** The common operations have loops of their own, which the engine compiles without a call for each point. */
function run({ kind, evaluate, out, inputs }: BlockInstruction, n: number): void {
  const a = inputs[0];
  const b = inputs[1];
  const c = inputs[2];
  const d = inputs[3];
  if (kind === "*") for (let i = 0; i < n; i++) out[i] = a[i] * b[i];
  else if (kind === "+") for (let i = 0; i < n; i++) out[i] = a[i] + b[i];
  else if (kind === "-") for (let i = 0; i < n; i++) out[i] = a[i] - b[i];
  else if (kind === "/") for (let i = 0; i < n; i++) out[i] = a[i] / b[i];
  else if (kind === "negate") for (let i = 0; i < n; i++) out[i] = -a[i];
  else if (kind === "sin") for (let i = 0; i < n; i++) out[i] = Math.sin(a[i]);
  else if (kind === "cos") for (let i = 0; i < n; i++) out[i] = Math.cos(a[i]);
  else if (kind === "exp") for (let i = 0; i < n; i++) out[i] = Math.exp(a[i]);
  else if (d) for (let i = 0; i < n; i++) out[i] = evaluate(a[i], b[i], c[i], d[i]);
  else for (let i = 0; i < n; i++) out[i] = evaluate(a[i], b[i], c[i], 0);
}

export class Program {
  /** The most points that `evaluateBlock` takes. */
  readonly block: number;
  /** The caller writes x, y and z of a block here. */
  readonly coordinates: Float64Array[];
  private readonly instructions: Instruction[];
  private readonly result: number;
  private readonly values: Float64Array;
  private readonly registers: Float64Array[];
  private readonly varying: BlockInstruction[] = [];

  constructor(expression: Term) {
    ({ instructions: this.instructions, result: this.result } = linearise(expression));
    const { registerOf, count } = allocate(this.instructions);
    const block = Math.max(8, Math.min(LARGEST_BLOCK, Math.floor(REGISTER_VALUES / count)));
    const memory = new Float64Array(count * block);
    const pool = Array.from({ length: count }, (_, i) => memory.subarray(i * block, (i + 1) * block));
    this.block = block;
    this.values = new Float64Array(registerOf.length);
    this.registers = registerOf.map((register) => pool[register]);
    this.coordinates = pool.slice(0, 3);
    this.instructions.forEach(({ kind, uses, evaluate, operands }, i) => {
      if (!(uses & USES.space)) return;
      const inputs = operands.map((operand) => this.registers[operand]);
      while (inputs.length < 3) inputs.push(inputs[0]);
      this.varying.push({ kind, evaluate, inputs, out: this.registers[INPUTS.length + i] });
    });
  }

  private evaluateOne(index: number): number {
    const { values } = this;
    const { evaluate, operands } = this.instructions[index];
    const [a = 0, b = 0, c = 0, d = 0] = operands;
    values[INPUTS.length + index] = evaluate(values[a], values[b], values[c], values[d]);
    return values[INPUTS.length + index];
  }

  at(x: number, y: number, z: number, t: number): number {
    const { values } = this;
    values[0] = x;
    values[1] = y;
    values[2] = z;
    values[3] = t;
    for (let i = 0; i < this.instructions.length; i++) this.evaluateOne(i);
    return values[this.result];
  }

  /** Evaluates, once, all that does not vary in space, for blocks of up to `count` points. */
  setTime(t: number, count: number): void {
    this.values[3] = t;
    this.registers[3].fill(t, 0, count);
    for (let i = 0; i < this.instructions.length; i++) {
      if (!(this.instructions[i].uses & USES.space))
        this.registers[INPUTS.length + i].fill(this.evaluateOne(i), 0, count);
    }
  }

  evaluateBlock(count: number): Float64Array {
    for (const instruction of this.varying) run(instruction, count);
    return this.registers[this.result];
  }
}

// Typed wrappers of native/krylov.
import type { KernelCells, KernelSystem } from "./fem.ts";
import type { Form } from "./form.ts";
import type { Argument, Doubles, Kernel } from "./kernel.ts";

/** How each field's block is inverted, by the field's index. The pressure's entries are not read. */
export interface PreconditionerOptions {
  /** The fraction of each row's magnitudes that is added to its diagonal before the incomplete LU. */
  diagonalShifts: number[];
  /** Whether a coarse solve comes before that LU. */
  twoLevels: boolean[];
}

export interface IterativeBytes {
  /** The preconditioner's matrices and factors. */
  held: number;
  /** What more it takes while it is prepared. */
  passing: number;
  /** The coefficients of the matrix-free Jacobian. */
  jacobian: number;
}

/** How a cycle of a Krylov method ended. See `native/krylov/krylov.hpp`. */
export interface Cycle {
  iterations: number;
  /** What is left of the residual that the method minimizes. */
  reduction: number;
  /** The norm of the preconditioned residual. */
  estimate: number;
  /** The error may be this many times that norm. */
  conditionEstimate: number;
  /** Whether it got as far as it was asked, or as a cycle can. */
  arrived: boolean;
}

const bitsOf = (flags: readonly boolean[]): number => flags.reduce((bits, flag, i) => bits + Number(flag) * 2 ** i, 0);

/** The numbers that a call writes to an array. */
function reported(kernel: Kernel, count: number, call: (out: Doubles) => void): number[] {
  const out = kernel.doubles(count);
  call(out);
  const numbers = [...out.view];
  kernel.release(out);
  return numbers;
}

/** A block preconditioner and the Krylov method that uses it, in one process. See `native/krylov`. */
export class KernelKrylov {
  readonly kernel: Kernel;
  private readonly preconditioner: { readonly handle: number };
  private readonly method: { readonly handle: number };

  /** `barycentric` has the coordinates of a cell's nodes, and `open` marks the pressure nodes on open boundaries. */
  constructor(
    protected readonly system: KernelSystem,
    private readonly metric: Doubles,
    barycentric: Float64Array,
    open: Int32Array,
  ) {
    this.kernel = system.kernel;
    const handle = this.kernel.withCopies([barycentric, open], (...lists) =>
      this.create("preconditioner", system, ...lists),
    );
    this.preconditioner = { handle };
    this.method = { handle: this.create("gmres", this.preconditioner) };
  }

  /** With `isNewton` the convection is linearized in both of its arguments. */
  bytes(twoLevels: readonly boolean[], isNewton: boolean): IterativeBytes {
    const [held, passing, jacobian] = reported(this.kernel, 3, (out) =>
      this.call("preconditionerBytes", this.preconditioner, out, bitsOf(twoLevels), isNewton),
    );
    return { held, passing, jacobian };
  }

  /** Makes the preconditioner, for a domain of that extent. Returns for each field whether its incomplete factors are unstable. */
  prepare(form: Form, { diagonalShifts, twoLevels }: PreconditionerOptions, extent: number): boolean[] {
    this.call("krylovShrink", this.method);
    const { forms } = this.system.cells;
    const bits = this.kernel.withCopies([Float64Array.from(diagonalShifts)], (shifts) =>
      this.call("preconditionerPrepare", this.preconditioner, shifts, bitsOf(twoLevels), extent, forms.write(form)),
    );
    return diagonalShifts.map((_, field) => Math.floor(bits / 2 ** field) % 2 === 1);
  }

  /** Gives the quadrature of a rough Jacobian. See CoarserRule in `native/krylov/wide_rule.hpp`. */
  setRoughRule({ weights, fromCells }: Record<"weights" | "fromCells", Float64Array>): void {
    this.kernel.withCopies([weights, fromCells], (...lists) => this.call("krylovRoughRule", this.method, ...lists));
  }

  /** Starts a cycle for J x = −residual. Returns the norm of the preconditioned residual. */
  start(residual: Doubles): number {
    return this.call("krylovStart", this.method, residual, this.metric);
  }

  /** Iterates until the error of x is below the target, at most `length` times. */
  solve(x: Doubles, jacobian: Form, target: number, length: number, isRough = false): Cycle {
    const form = this.system.cells.forms.write(jacobian);
    const [iterations, reduction, estimate, conditionEstimate, arrived] = reported(this.kernel, 5, (out) =>
      this.call("krylovSolve", this.method, x, out, this.metric, target, length, isRough, form),
    );
    return { iterations, reduction, estimate, conditionEstimate, arrived: arrived !== 0 };
  }

  release(): void {
    this.kernel.release(this.method, this.preconditioner);
  }

  protected create(name: "preconditioner" | "gmres", ...values: Argument[]): number {
    return this.kernel.create(name, ...values);
  }

  protected call(name: string, ...values: Argument[]): number {
    return this.kernel.call(name, ...values);
  }
}

/** The size of an LU with one unknown at each vertex, which is quick to find. */
export function vertexFill(cells: KernelCells): { entries: number; flops: number } {
  const [entries, flops] = reported(cells.kernel, 2, (out) => cells.kernel.call("vertexFill", cells, out));
  return { entries, flops };
}

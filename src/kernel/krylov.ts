// Typed wrappers of native/krylov.
import { coefficients, type KernelCells, type KernelSystem, type Operator } from "./fem.ts";
import type { Doubles, Kernel } from "./kernel.ts";

/** How the velocity block is inverted. */
export interface Recipe {
  /** The share of each row's magnitudes that is added to its diagonal before the incomplete LU. */
  boost: number;
  /** Whether a coarse solve comes before that LU. */
  twoLevels: boolean;
}

/** See `native/krylov/preconditioner.hpp`. */
export class KernelPreconditioner {
  readonly handle: number;
  readonly kernel: Kernel;

  constructor(system: KernelSystem, barycentric: Float64Array, open: Int32Array) {
    const { kernel } = system;
    this.kernel = kernel;
    this.handle = kernel.withCopies([barycentric, open], (...lists) => kernel.call("preconditioner", system, ...lists));
  }

  /** Of its matrices and factors, once prepared. */
  bytes(twoLevels: boolean): number {
    return this.kernel.call("preconditionerBytes", this, twoLevels);
  }

  /** False if the incomplete factors are unstable. */
  prepare({ form, wind }: Operator, { boost, twoLevels }: Recipe): boolean {
    return this.kernel.call("preconditionerPrepare", this, boost, twoLevels, wind, ...coefficients(form)) !== 0;
  }
}

/** One cycle of flexible GMRES for A x = −residual. `start` and `iterate` return the preconditioned residual's norm. */
export class KernelGmres {
  readonly handle: number;
  private readonly kernel: Kernel;

  constructor(
    preconditioner: KernelPreconditioner,
    private readonly metric: Doubles,
  ) {
    this.kernel = preconditioner.kernel;
    this.handle = this.kernel.call("gmres", preconditioner);
  }

  /** The weighted norm that the iterations minimize. */
  get residualNorm(): number {
    return this.kernel.call("gmresResidualNorm", this);
  }

  start(residual: Doubles): number {
    return this.kernel.call("gmresStart", this, residual, this.metric);
  }

  iterate({ form, wind }: Operator): number {
    return this.kernel.call("gmresIterate", this, this.metric, wind, ...coefficients(form));
  }

  solution(out: Doubles): void {
    this.kernel.call("gmresSolution", this, out);
  }
}

/** The size of an LU with one unknown at each vertex, which is quick to find. */
export function vertexFill(cells: KernelCells): { entries: number; flops: number } {
  const { kernel } = cells;
  const out = kernel.doubles(2);
  kernel.call("vertexFill", cells, out);
  const [entries, flops] = out.view;
  kernel.release(out);
  return { entries, flops };
}

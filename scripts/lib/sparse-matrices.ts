// The kernel's ordering and sparse LU on plain arrays. A simulation reaches them from C++, not through these.
import { type KernelFactors, PRECISIONS, type Precision } from "../../src/kernel/fem.ts";
import type { Doubles, Kernel } from "../../src/kernel/kernel.ts";

/** Row i holds `columns[start[i]]` up to `columns[start[i + 1]]`, rising. The pattern is symmetric. */
export interface Pattern {
  start: Int32Array;
  columns: Int32Array;
}

/** Its pattern holds the diagonal. */
export interface CompressedRows extends Pattern {
  values: Float64Array;
}

/** The vertices of a graph without loops, in a fill-reducing order of elimination. */
export function nestedDissection(kernel: Kernel, graph: Pattern): Int32Array {
  const order = kernel.integers(Math.max(0, graph.start.length - 1));
  try {
    kernel.withCopies([graph.start, graph.columns], (...arrays) => kernel.call("nestedDissection", ...arrays, order));
    return order.view.slice();
  } finally {
    kernel.release(order);
  }
}

/** A matrix in kernel memory. */
export class SparseMatrix {
  constructor(
    private readonly kernel: Kernel,
    readonly handle: number,
  ) {}

  static from(kernel: Kernel, { start, columns, values }: CompressedRows): SparseMatrix {
    const handle = kernel.withCopies([start, columns, values], (...arrays) => kernel.call("sparseMatrix", ...arrays));
    return new SparseMatrix(kernel, handle);
  }

  get size(): number {
    return this.kernel.call("sparseSize", this);
  }

  copy(): CompressedRows {
    const { kernel } = this;
    const entries = kernel.call("sparseEntries", this);
    const start = kernel.integers(this.size + 1);
    const [columns, values] = [kernel.integers(entries), kernel.doubles(entries)];
    kernel.call("sparseCopy", this, start, columns, values);
    const rows = { start: start.view.slice(), columns: columns.view.slice(), values: values.view.slice() };
    kernel.release(start, columns, values);
    return rows;
  }
}

export class SparseLU {
  readonly handle: number;

  /** The symbolic phase. `order` lists the unknowns as they are to be eliminated. */
  constructor(
    private readonly kernel: Kernel,
    pattern: SparseMatrix,
    order: Int32Array,
  ) {
    this.handle = kernel.withCopies([order], (copy) => kernel.call("luAnalyse", pattern, copy));
  }

  /** Returns how many tiny pivots it had to replace. */
  factor(matrix: SparseMatrix, precision: Precision): number {
    return this.kernel.call("luFactor", this, matrix, PRECISIONS.indexOf(precision));
  }

  /** x = A⁻¹ x, for `count` interleaved right-hand sides. */
  solve(x: Doubles, count = 1): void {
    this.kernel.call("luSolve", this, x, count);
  }

  /** Of L and U together, as stored. */
  get entries(): number {
    return this.kernel.call("luEntries", this);
  }

  /** `entries` without the zeros that merged supernodes store. */
  get nonzeros(): number {
    return this.kernel.call("luNonzeros", this);
  }

  get flops(): number {
    return this.kernel.call("luFlops", this);
  }

  /** The most memory that a factorization holds. */
  bytes(precision: Precision): number {
    return this.kernel.call("luBytes", this, PRECISIONS.indexOf(precision));
  }
}

/** The sum of the entries, as fast as one thread can read them. */
export function streamThrough(kernel: Kernel, array: Doubles): number {
  return kernel.call("streamThrough", array);
}

/** The parts of a finite-element system that its LU sees. */
export class FactoredSystem {
  readonly matrix: SparseMatrix;

  constructor(
    private readonly kernel: Kernel,
    private readonly factors: KernelFactors,
  ) {
    this.matrix = new SparseMatrix(kernel, kernel.call("factorsMatrix", factors));
  }

  vertexGraph(): Pattern {
    const adjacency = new SparseMatrix(this.kernel, this.kernel.call("factorsVertexGraph", this.factors));
    const { start, columns } = adjacency.copy();
    this.kernel.release(adjacency);
    return { start, columns };
  }

  /** The symbolic phase, in the order of the unknowns that follows from an order of the vertices. */
  analyse(vertexOrder: Int32Array): SparseLU {
    const { kernel, factors, matrix } = this;
    const order = kernel.withCopies([vertexOrder], (vertices) => {
      const expanded = kernel.integers(matrix.size);
      kernel.call("factorsExpandOrder", factors, vertices, expanded);
      const copy = expanded.view.slice();
      kernel.release(expanded);
      return copy;
    });
    return new SparseLU(kernel, matrix, order);
  }
}

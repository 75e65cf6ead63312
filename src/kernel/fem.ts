// Typed wrappers of native/fem.
import { type Form, FormWriter } from "./form.ts";
import type { Argument, Doubles, Integers, Kernel } from "./kernel.ts";

const SYMMETRIES = ["none", "axial", "axial with swirl"] as const;
export type Symmetry = (typeof SYMMETRIES)[number];

/** See CellsInput in `native/fem/cells.hpp`. */
export interface CellsInput {
  dimension: number;
  degree: number;
  nodeCount: number;
  pressureCount: number;
  scalarCount: number;
  symmetry: Symmetry;
  coordinates: Float64Array;
  shapes: Int32Array;
  sites: Int32Array;
  tables: Float64Array;
  supports: Int32Array;
}

/** The integrals over the domain of |u|², |∇u|², |∇×u|² and (∇·u)². */
export interface SquaredNorms {
  velocity: number;
  gradient: number;
  curl: number;
  divergence: number;
}

/** The cells, in batches of one for each SIMD lane. Values at their points are ordered as [batch][point][lane]. */
export class KernelCells {
  readonly handle: number;
  readonly lanes: number;
  readonly forms: FormWriter;
  private readonly integrals: Doubles;

  constructor(
    readonly kernel: Kernel,
    input: CellsInput,
  ) {
    const { dimension, degree, nodeCount, pressureCount, scalarCount, symmetry } = input;
    const counts = [dimension, degree, nodeCount, pressureCount, scalarCount, SYMMETRIES.indexOf(symmetry)];
    const arrays = [input.coordinates, input.shapes, input.sites, input.tables, input.supports];
    this.handle = kernel.withCopies(arrays, (...copies) => kernel.create("cells", ...counts, ...copies));
    this.lanes = kernel.call("cellsLanes");
    this.forms = new FormWriter(kernel);
    this.integrals = kernel.doubles(4);
  }

  /** [batch][lane]. The lanes that pad a batch repeat its first cell. */
  cellsOfLanes(): Int32Array {
    const out = this.kernel.integers(this.kernel.call("cellsBatches", this) * this.lanes);
    this.kernel.call("cellsOfLanes", this, out);
    const cells = out.view.slice();
    this.kernel.release(out);
    return cells;
  }

  /** The batches that hold any of these cells. */
  batchesOf(cells: ReadonlySet<number>): Integers {
    const batches = new Set<number>();
    for (const [i, cell] of this.cellsOfLanes().entries()) if (cells.has(cell)) batches.add(Math.floor(i / this.lanes));
    return this.kernel.integers([...batches]);
  }

  /** out += the form at its state. With `batches`, only on their cells, and on no facet. */
  addResidual(out: Doubles, form: Form, batches?: Integers): void {
    this.kernel.call("cellsAddResidual", this, out, this.forms.write(form), batches);
  }

  /** out += the form's Jacobian times the direction. */
  addTangent(out: Doubles, form: Form, direction: Doubles): void {
    this.kernel.call("cellsAddTangent", this, out, this.forms.write(form), direction);
  }

  /** `force` is given as [cell][quadrature point][component]. */
  addLoad(out: Doubles, force: Doubles): void {
    this.kernel.call("cellsAddLoad", this, out, force);
  }

  addLumpedMass(out: Doubles): void {
    this.kernel.call("cellsAddLumpedMass", this, out);
  }

  /** Writes the argument of a coefficient at each point. */
  sample(out: Doubles, solution: Doubles, argument: number): void {
    this.kernel.call("cellsSample", this, out, solution, argument);
  }

  squaredNorms(solution: Doubles): SquaredNorms {
    this.kernel.call("cellsSquaredNorms", this, this.integrals, solution);
    const [velocity, gradient, curl, divergence] = this.kernel.ranks.sums(this.integrals.view);
    return { velocity, gradient, curl, divergence };
  }
}

/** The quadrature points of some facets: see `native/fem/facets.hpp`. */
export class KernelFacets {
  readonly handle: number;
  private readonly kernel: Kernel;

  constructor(cells: KernelCells, pointCells: Int32Array, data: Float64Array) {
    const { kernel } = cells;
    this.kernel = kernel;
    this.handle = kernel.withCopies([pointCells, data], (...arrays) => kernel.create("facets", cells, ...arrays));
  }

  /** Writes the argument of a coefficient at each point. */
  sample(out: Doubles, solution: Doubles, argument: number): void {
    this.kernel.call("facetsSample", this, out, solution, argument);
  }
}

/** See `native/fem/halo.hpp`. */
export interface KernelHalo {
  readonly handle: number;
  /** Calls a function that all ranks take part in. */
  callCollective(name: string, ...values: Argument[]): number;
}

export function serialKernelHalo(kernel: Kernel): KernelHalo {
  return { handle: kernel.create("serialHalo"), callCollective: (name, ...values) => kernel.call(name, ...values) };
}

/** See SystemInput in `native/fem/system.hpp`. */
export interface SystemInput {
  constrained: Int32Array;
  slipNodes: Int32Array;
  projectors: Float64Array;
  closedCount: number;
  closedParts: Int32Array;
  volumes: Float64Array;
}

export class KernelSystem {
  readonly handle: number;
  readonly kernel: Kernel;

  constructor(
    readonly cells: KernelCells,
    readonly halo: KernelHalo,
    { constrained, slipNodes, projectors, closedCount, closedParts, volumes }: SystemInput,
  ) {
    this.kernel = cells.kernel;
    this.handle = this.kernel.withCopies([constrained, slipNodes, projectors, closedParts, volumes], (...arrays) =>
      this.kernel.create("system", cells, halo, closedCount, ...arrays),
    );
  }

  /** In each closed part of the domain. */
  removeMeanPressure(vector: Doubles): void {
    this.halo.callCollective("systemRemoveMeanPressure", this, vector);
  }
}

/** See `native/sparse/lu.hpp`. */
export const PRECISIONS = ["half", "single", "double"] as const;
export type Precision = (typeof PRECISIONS)[number];

/** A system's matrix and its LU factors. */
export class KernelFactors {
  readonly handle: number;
  readonly entries: number;
  readonly flops: number;
  private readonly kernel: Kernel;

  constructor(private readonly system: KernelSystem) {
    this.kernel = system.kernel;
    this.handle = this.kernel.create("factors", system);
    this.entries = this.kernel.call("factorsEntries", this);
    this.flops = this.kernel.call("factorsFlops", this);
  }

  /** What assembling and factoring will allocate. */
  bytes(precision: Precision): number {
    return this.kernel.call("factorsBytes", this, PRECISIONS.indexOf(precision));
  }

  assemble(jacobian: Form): void {
    this.kernel.call("factorsAssemble", this, this.system.cells.forms.write(jacobian));
  }

  factor(precision: Precision): void {
    this.kernel.call("factorsFactor", this, PRECISIONS.indexOf(precision));
  }

  /** correction = −A⁻¹ residual on the free unknowns, and 0 elsewhere. They may be one vector. */
  correct(correction: Doubles, residual: Doubles): void {
    this.kernel.call("factorsCorrect", this, correction, residual);
  }

  release(): void {
    this.kernel.release(this);
  }
}

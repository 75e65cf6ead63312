import { KernelCells, type Symmetry } from "../../kernel/fem.ts";
import type { Doubles, Kernel } from "../../kernel/kernel.ts";
import { LagrangeBasis } from "../../mesh/geometry/simplex.ts";
import type { Dimension, Mesh, PeriodicPairs } from "../../mesh/mesh.ts";
import { Geometry } from "./geometry.ts";
import type { Halo } from "./halo.ts";
import { type Extras, type FieldPlace, Layout } from "./layout.ts";
import type { Numbering } from "./numbering.ts";
import { elementRule, type Rule } from "./quadrature.ts";
import { cellTables } from "./tables.ts";

/** The cells that one process works on, with their nodes numbered. */
export interface NumberedMesh {
  readonly mesh: Mesh;
  readonly periodic: readonly PeriodicPairs[];
  readonly velocity: Numbering;
  readonly pressure: Numbering;
  createHalo(kernel: Kernel, layout: Layout): Halo;
}

/** `scalars` does not list the swirl, which the space puts before them. */
export interface SpaceOptions extends Extras {
  degree: number;
  symmetry: Symmetry;
}

/** Continuous P_k velocity and scalars, and P_(k−1) pressure. */
export class TaylorHood {
  readonly mesh: Mesh;
  readonly periodic: readonly PeriodicPairs[];
  readonly dimension: Dimension;
  readonly degree: number;
  readonly geometry: Geometry;
  readonly velocityBasis: LagrangeBasis;
  readonly pressureBasis: LagrangeBasis;
  readonly velocity: Numbering;
  readonly pressure: Numbering;
  readonly layout: Layout;
  /** The velocity about the axis, if there is one. It is the layout's first scalar field. */
  readonly swirl?: FieldPlace;
  /** The layout's other scalar fields. */
  readonly scalars: readonly FieldPlace[];
  /** Of the velocity, with any swirl. */
  readonly components: Dimension;
  readonly halo: Halo;
  readonly rule: Rule;
  readonly cells: KernelCells;
  /** Positive weights of a quadrature at the nodes, for each unknown. */
  readonly lumpedMass: Doubles;
  /** The same for the velocity alone, with any swirl. It ends with their last unknown. */
  readonly velocityMass: Doubles;
  readonly volume: number;

  constructor(
    readonly kernel: Kernel,
    numbered: NumberedMesh,
    options: SpaceOptions,
  ) {
    ({ mesh: this.mesh, periodic: this.periodic, velocity: this.velocity, pressure: this.pressure } = numbered);
    const { dimension } = this.mesh;
    const { degree, symmetry } = options;
    this.dimension = dimension;
    this.degree = degree;
    this.geometry = new Geometry(this.mesh, symmetry !== "none");
    this.velocityBasis = new LagrangeBasis(dimension, degree);
    this.pressureBasis = new LagrangeBasis(dimension, degree - 1);
    const hasSwirl = symmetry === "axial with swirl";
    const extras = { scalars: [...(hasSwirl ? ["swirl"] : []), ...options.scalars], globals: options.globals };
    this.layout = new Layout(dimension, this.velocity.count, this.pressure.count, extras);
    this.swirl = hasSwirl ? this.layout.scalars[0] : undefined;
    this.scalars = this.layout.scalars.slice(Number(hasSwirl));
    this.components = hasSwirl ? 3 : dimension;
    this.halo = numbered.createHalo(kernel, this.layout);
    this.rule = elementRule(dimension, degree);
    this.cells = this.createCells(symmetry);
    this.lumpedMass = kernel.doubles(this.size);
    this.cells.addLumpedMass(this.lumpedMass);
    this.velocityMass = kernel.doubles((this.swirl ?? this.layout.velocity).end);
    kernel.combine(this.velocityMass, [1], [this.lumpedMass]);
    const { offset, end } = this.layout.pressure;
    this.velocityMass.view.fill(0, offset, end);
    this.volume = kernel.ranks.sum(this.lumpedMass.view.subarray(offset, end).reduce((sum, part) => sum + part, 0));
  }

  /** The length of a vector. */
  get size(): number {
    return this.layout.size;
  }

  /** A length of the domain, for scaling. */
  get length(): number {
    return this.volume ** (1 / (this.geometry.isAxisymmetric ? 3 : this.dimension));
  }

  nodeOf(cell: number, local: number): number {
    return this.velocity.cellNodes[cell * this.velocityBasis.size + local];
  }

  /** The place in a vector of one component of the velocity at a node. */
  velocityIndex(node: number, component: number): number {
    return this.swirl && component === 2 ? this.swirl.offset + node : node * this.dimension + component;
  }

  /** The same for all components at some nodes, as [node][component]. */
  velocityIndices(nodes: ArrayLike<number>): Int32Array {
    const { components } = this;
    return new Int32Array(nodes.length * components).map((_, i) =>
      this.velocityIndex(nodes[Math.floor(i / components)], i % components),
    );
  }

  pressureNodeOf(cell: number, local: number): number {
    return this.pressure.cellNodes[cell * this.pressureBasis.size + local];
  }

  /** The L² norm, with the lumped mass, of the velocity in Σ weights[j] · vectors[j]. */
  norm(weights: readonly number[], vectors: readonly Doubles[]): number {
    return Math.sqrt(this.kernel.squaredNorm(this.velocityMass, weights, vectors));
  }

  /** A copy for a checkpoint, which is the same on any number of ranks. */
  export(vector: Doubles): Float64Array {
    return this.halo.collect(vector.view);
  }

  import(vector: Doubles, saved: Float64Array): void {
    vector.view.set(this.halo.select(saved));
  }

  private createCells(symmetry: Symmetry): KernelCells {
    const { dimension, degree, velocityBasis, pressureBasis, geometry, layout } = this;
    const { cellCount } = this.mesh;
    const nodeCount = this.velocity.count;
    const sites = new Int32Array(cellCount * (velocityBasis.size + pressureBasis.size));
    const shapes = new Int32Array(cellCount * geometry.basis.size);
    for (let cell = 0, site = 0, shape = 0; cell < cellCount; cell++) {
      for (let i = 0; i < velocityBasis.size; i++) sites[site++] = this.nodeOf(cell, i);
      for (let i = 0; i < pressureBasis.size; i++) sites[site++] = nodeCount + this.pressureNodeOf(cell, i);
      for (let i = 0; i < geometry.basis.size; i++) shapes[shape++] = geometry.pointOf(cell, i);
    }
    const scalarCount = layout.scalars.length;
    const bases = { velocity: velocityBasis, pressure: pressureBasis, shape: geometry.basis };
    const tables = cellTables(this.rule, bases, scalarCount > 0);
    const supports = Int32Array.from([...velocityBasis.nodes, ...pressureBasis.nodes], (node) =>
      node.reduce((bits, steps, corner) => (steps > 0 ? bits | (1 << corner) : bits), 0),
    );
    const counts = { dimension, degree, nodeCount, pressureCount: this.pressure.count, scalarCount, symmetry };
    return new KernelCells(this.kernel, {
      ...counts,
      coordinates: geometry.coordinates,
      shapes,
      sites,
      tables,
      supports,
    });
  }
}

export type Dimension = 2 | 3;

export interface Group {
  /** The physical name, or else the number as text. */
  name: string;
  number?: number;
}

/** A named set of facets, in rising order. Facet `4 * cell + side` is the one opposite that cell's vertex `side`. */
export interface Boundary extends Group {
  facets: Int32Array;
}

export interface CountedGroup extends Group {
  count: number;
}

/** A named surface inside the domain. `facets` has each of its `count` facets from both sides. */
export interface Interface extends Boundary, CountedGroup {}

/** A named set of cells, in rising order. */
export interface Region extends Group {
  number: number;
  cells: Int32Array;
}

/** Cubic or quartic cells. */
export interface CellShapes {
  degree: 3 | 4;
  /** For each cell, the coordinates of all its Lagrange nodes in the order of `lattice(dimension, degree)`. */
  points: Float64Array;
}

/** Facets that a translation joins: `from[i]` is `to[i]`. */
export interface PeriodicPairs {
  from: Int32Array;
  to: Int32Array;
  /** For each pair, the `dimension` vertices of `to` that match those of `from` in the order of FACET_VERTICES. */
  vertices: Int32Array;
}

/** A checked mesh of positively oriented triangles or tetrahedra, with no unused node. */
export interface Mesh {
  dimension: Dimension;
  vertexCount: number;
  cellCount: number;
  /** `dimension` coordinates for each node: the vertices, then any mid-edge nodes. */
  nodes: Float64Array;
  /** `dimension + 1` vertices for each cell. */
  cells: Int32Array;
  /** On a second-order mesh, each cell's mid-edge nodes in the order of EDGES. That of a straight edge is exactly `(a + b) / 2`. */
  edgeNodes?: Int32Array;
  /** The cells' maps, if they are of a degree above 2. `edgeNodes` then gives the quadratic maps nearest to them. */
  shape?: CellShapes;
  /** Every facet on the domain's boundary, in rising order. */
  exterior: Int32Array;
  /** Named parts of `exterior`. They may overlap, and need not cover it. */
  boundaries: Boundary[];
  /** The pairs that the mesh file declares. */
  periodic?: PeriodicPairs;
  /** The parts of the groups of facets that lie inside the domain. */
  interfaces?: Interface[];
  /** Groups of cells. They may overlap, need not cover the domain, and are empty if `mesh.regions` leaves them out. */
  regions?: Region[];
  /** The refinements that are left for each rank to make on its own part. With any, this is a DeferredMesh. */
  deferredLevels?: number;
}

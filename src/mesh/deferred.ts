// What a rank needs to give its own cells the children that they would get in the whole mesh.
import type { CellOrder } from "./construction/arrange.ts";
import type { Mesh } from "./mesh.ts";
import type { SampledCells } from "./mesher/mesher.ts";

export interface DeferredMesh extends Mesh {
  deferredLevels: number;
  /** The same cells before any wall was slit open and before `scale`, both of which come after refinement. */
  source: Mesh;
  scale?: number;
  /** For the mesher's cells, whose children are taken from the exact curves. */
  sampled?: Sampled;
}

/** How the mesher made the raw cells, and where they went in the mesh. */
export type Sampled = Omit<SampledCells, "raw"> & CellOrder;

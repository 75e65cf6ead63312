// A case after checking: defaults filled in, constants folded, expressions compiled.

export type Variable = "x" | "y" | "z" | "t";

/** A function of x, y, z and t, from an expression or from a user's function. */
export interface Field {
  /** The value, if it depends on nothing. */
  readonly constant?: number;
  /** False only if the value is known not to change with t. */
  readonly usesTime: boolean;
  /** The case key that it came from, for messages. */
  readonly key: string;
  at(x: number, y: number, z: number, t: number): number;
  /**
   * Writes the value at point i to `out[offset + i * stride]`. `points` holds `dimension` coordinates for each.
   * Throws an InputError that names the key and the point where a value is not finite.
   */
  fill(out: Float64Array, points: Float64Array, dimension: number, t: number, offset?: number, stride?: number): void;
  /** Symbolic for an expression, by differences for a user's function. */
  derivative(variable: Variable): Field;
}

/** A side of an outline for the mesher. `name` becomes a boundary, and `size` is the cell size along it. */
export interface Side {
  name: string;
  size?: number;
}

export type Shape =
  /** Sides: bottom, right, top, left. */
  | { kind: "rectangle"; from: number[]; to: number[]; sides: Side[] }
  | { kind: "circle"; centre: number[]; radius: number; side: Side }
  /** Side i joins points i and i + 1. */
  | { kind: "polygon"; points: number[][]; sides: Side[] }
  /** Pieces (x(t), y(t)) for t from `from` to `to`, which join end to start into a loop. */
  | { kind: "curve"; pieces: { x: Field; y: Field; from: number; to: number; side: Side }[] };

export type MeshOrigin =
  | { kind: "file"; path: string }
  | { kind: "data"; name: string; bytes: Uint8Array }
  /** A rectangle or a box. `grading` is, for each axis, the middle cell's width over the outermost cell's. */
  | { kind: "block"; from: number[]; to: number[]; cells: number[]; grading: number[] }
  /** `size` is the largest cell size, and `growth` how fast the size may grow with distance. */
  | { kind: "outline"; outline: Shape; holes: Shape[]; size: number; growth: number };

export interface MeshDomain {
  kind: "mesh";
  origin: MeshOrigin;
  /** The regions that are fluid, by name or number; by default all. */
  regions?: string[];
  /** How many times to refine uniformly. */
  refine: number;
}

export interface FourierDomain {
  kind: "fourier";
  size: number[];
  modes: number[];
}

export type Condition =
  | { kind: "wall" }
  | { kind: "velocity"; velocity: Field[] }
  | { kind: "slip" }
  /** ν ∂u/∂n − p n = traction − pressure · n, where each is 0 if absent. `backflow` is 0, or up to 1 to stabilise. */
  | { kind: "open"; traction?: Field[]; pressure?: Field; backflow: number }
  /** Joined to `partner` by a translation; with no partner, as the mesh file pairs it. */
  | { kind: "periodic"; partner?: string };

export interface BoundaryEntry {
  /** A name or number of the mesh, `default`, or a new name if `where` is given. */
  name: string;
  /** Chooses the boundary facets at whose vertices this is not 0. */
  where?: Field;
  condition: Condition;
}

export type Convection = "implicit" | "semi-implicit" | "explicit";
export type ConvectionForm = "skew" | "convective" | "emac";

export type Steps =
  | { kind: "fixed"; step: number }
  | { kind: "list"; times: number[] }
  | { kind: "controlled"; tolerance: number; firstStep?: number; maxStep?: number };

export interface Unsteady {
  kind: "unsteady";
  end: number;
  steps: Steps;
  /** The order, or with a tolerance the highest allowed. */
  order: number;
  convection: Convection;
  scheme: "bdf" | "projection" | "sav";
  /** Emmrich's force: the BDF derivative of the force's integral over time. */
  averagedForce: boolean;
}

export type Initial =
  | { kind: "rest" }
  | { kind: "velocity"; velocity: Field[] }
  /** The solution with the data at t = 0, with or without convection. */
  | { kind: "steady" | "stokes" }
  /** Periodic box only. The energy spectrum is `spectrum.at(k, 0, 0, 0)`, scaled to the mean `energy` if given. */
  | { kind: "random"; seed: number; spectrum: Field; energy?: number };

export type Measure = "energy" | "enstrophy" | "divergence" | "dissipation" | "gEnergy" | "r" | "xi" | "eta";

export type Quantity =
  | { kind: "force"; boundaries: string[]; direction: number[] }
  /** `axis` is [0, 0, 1] in 2D. */
  | { kind: "torque"; boundaries: string[]; about: number[]; axis: number[] }
  /** Outward. */
  | { kind: "flux"; boundaries: string[] }
  | { kind: "probe"; component: "u" | "v" | "w" | "p"; at: number[]; minus?: number[] }
  | { kind: "measure"; measure: Measure };

export interface Monitor {
  name: string;
  quantity: Quantity;
  scale: number;
  /** The times between which the summary gives the mean, the amplitude and the dominant frequency. */
  window?: [number, number];
}

/** In simulated time: at each multiple of `every`, and at each of `at`. */
export interface Schedule {
  every?: number;
  at: number[];
}

export type PictureField = "speed" | "pressure" | "vorticity";

export interface Output {
  fields?: Schedule;
  checkpoints?: Schedule;
  /** Periodic box only. */
  spectrum?: Schedule;
  pictures?: Schedule & { fields: PictureField[]; width: number };
  report: boolean;
}

export interface Case {
  domain: MeshDomain | FourierDomain;
  degree: number;
  viscosity: number;
  gradDiv: number;
  convectionForm: ConvectionForm;
  initial: Initial;
  /** Absent if zero. A manufactured force is already derived here. */
  force?: Field[];
  exact?: { velocity: Field[]; pressure?: Field };
  /** In the order of the case. */
  boundaries: BoundaryEntry[];
  time: Unsteady | { kind: "steady" };
  solver: "auto" | "direct" | "iterative";
  monitors: Monitor[];
  output: Output;
  /** The case file, if there is one. */
  file?: string;
  /** The line of a key in that file, for problems that show only once the mesh is known. */
  lineOf(key: string): number | undefined;
}

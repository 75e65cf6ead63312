import type { Problem } from "../errors.ts";
import { formatNumber, refusal } from "./wording.ts";

/** One run of Gmsh, in a temporary folder. */
export interface GmshJob {
  /** The user's file, which messages name. */
  file: string;
  /** Whether Gmsh first runs that file, which is then a .geo script. */
  runsFile?: boolean;
  /** Files to put in the folder, by name. */
  inputs?: Record<string, Uint8Array | string>;
  /** Whether to mesh the faces and leave the volumes empty. */
  facesOnly?: boolean;
  /** Commands to run before meshing. Its `Warning`s that start with "note: " are passed on. */
  script?: string;
}

export interface GmshResult {
  /** A file in format 4.1. */
  mesh: Uint8Array;
  notes: string[];
}

/** What loading a mesh needs of its surroundings. */
export interface MeshHost {
  readFile(path: string): Promise<Uint8Array>;
  /** The names in a folder, or nothing if the path is not one. */
  listFolder?(path: string): Promise<string[] | undefined>;
  runGmsh?(job: GmshJob): Promise<GmshResult>;
  note(message: string): void;
  /** Bytes. */
  memoryLimit?: number;
  /** Told the size of the mesh before it is built or refined, and throws if there is no use in going on. */
  approve?(size: { dimension: number; cellCount: number }): void;
  /** For a mesh that will be divided into `parts`. `defers` is asked before each refinement whether to leave it and the rest. */
  division?: { parts: number; defers(cellCount: number, levels: number): boolean };
}

export function checkMemory(
  bytes: number,
  work: string,
  { memoryLimit = Infinity }: Pick<MeshHost, "memoryLimit">,
  place: Partial<Problem>,
): void {
  if (bytes <= memoryLimit) return;
  const [needed, limit] = [bytes, memoryLimit].map((count) => formatNumber(count / 1e6, 3));
  throw refusal({ ...place, message: `${work} would take about ${needed} MB of memory, and there are ${limit} MB` });
}

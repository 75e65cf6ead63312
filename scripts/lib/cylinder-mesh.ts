import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, renameSync } from "node:fs";
import { basename, join } from "node:path";
import { ROOT } from "../setup/shell.mjs";

/** The path of a curved mesh of a script of the project, with some of its constants set. Gmsh makes it once. */
export function gmshMesh(script: string, dimension: 2 | 3, constants: Record<string, number>): string {
  const folder = join(ROOT, "build/meshes");
  const file = join(folder, `${[basename(script, ".geo"), ...Object.values(constants)].join("-")}.msh`);
  if (existsSync(file)) return file;
  mkdirSync(folder, { recursive: true });
  const numbers = Object.entries(constants).flatMap(([name, value]) => ["-setnumber", name, `${value}`]);
  const flags = [`-${dimension}`, "-order", "2", ...numbers, "-format", "msh41", "-bin", "-v", "1"];
  execFileSync("gmsh", [join(ROOT, script), ...flags, "-o", `${file}.part`]);
  renameSync(`${file}.part`, file);
  return file;
}

/** The cylinder benchmark's mesh, with its cell sizes times `scale`. */
export function cylinderMesh(dimension: 2 | 3, scale: number): string {
  return gmshMesh(`examples/${dimension === 2 ? "cylinder" : "cylinder3d"}.geo`, dimension, { scale });
}

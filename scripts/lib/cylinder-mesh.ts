import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../setup/shell.mjs";

/** The path of a curved mesh of the cylinder benchmark, with its cell sizes times `scale`. Gmsh makes it once. */
export function cylinderMesh(dimension: 2 | 3, scale: number): string {
  const name = dimension === 2 ? "cylinder" : "cylinder3d";
  const folder = join(ROOT, "build/meshes");
  const file = join(folder, `${name}-${scale}.msh`);
  if (existsSync(file)) return file;
  mkdirSync(folder, { recursive: true });
  const flags = [`-${dimension}`, "-order", "2", "-setnumber", "scale", `${scale}`, "-format", "msh41", "-bin"];
  execFileSync("gmsh", [join(ROOT, `examples/${name}.geo`), ...flags, "-o", `${file}.part`]);
  renameSync(`${file}.part`, file);
  return file;
}

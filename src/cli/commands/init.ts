import { constants, copyFileSync, existsSync, lstatSync, mkdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Example } from "../../case/example.ts";
import { didYouMean } from "../../case/names.ts";
import { InputError } from "../../errors.ts";
import { packageRoot } from "../../node/backends.ts";
import { print, table } from "../terminal.ts";

const inGallery = (file: string): string => join(packageRoot(), "examples", file);

function isCopyOf(file: string, original: string): boolean {
  return existsSync(file) && statSync(file).isFile() && readFileSync(file).equals(readFileSync(original));
}

/** Writes all of the files or none. One that is there already, unchanged, is left as it is. */
function copyFiles(files: string[], folder: string): string[] {
  const written: string[] = [];
  try {
    const needed = files.filter((file) => !isCopyOf(join(folder, file), inGallery(file)));
    const taken = needed.map((file) => join(folder, file)).find((file) => lstatSync(file, { throwIfNoEntry: false }));
    if (taken) throw new Error(`${taken} exists, and is not overwritten. Rename it, or name another folder.`);
    mkdirSync(folder, { recursive: true });
    for (const file of needed) {
      copyFileSync(inGallery(file), join(folder, file), constants.COPYFILE_EXCL);
      written.push(join(folder, file));
    }
    return written;
  } catch (error) {
    for (const file of written) rmSync(file);
    throw new InputError(`Cannot write the example: ${(error as Error).message}`);
  }
}

export function init(name: string | undefined, folder = "."): void {
  const gallery: Example[] = JSON.parse(readFileSync(inGallery("gallery.json"), "utf8"));
  const names = gallery.map((example) => example.name);
  if (name === undefined) {
    print(
      table(
        gallery.map((example) => [example.name, example.title]),
        { left: true },
      ),
    );
    print(`\nTo copy one into this folder: eddyline init ${names[0]}`);
    return;
  }
  const example = gallery[names.indexOf(name.toLowerCase().replace(/\.yaml$/, ""))];
  if (!example) {
    throw new InputError(`There is no example "${name}".${didYouMean(name, names)} There are: ${names.join(", ")}.`);
  }
  const files = [`${example.name}.yaml`, ...(example.meshes ?? [])];
  const written = copyFiles(files, folder);
  const path = join(folder, files[0]);
  print(written.length > 0 ? `Wrote ${written.join(", ")}.` : `${path} is there already.`);
  print(`Next: eddyline ${example.command ?? "run"} ${/^[\w./-]+$/.test(path) ? path : `"${path}"`}`);
}

// The files that a case may name: the gallery's, and those that the user opened. No other is ever fetched.
import { isMap, parseDocument } from "yaml";
import type { Case } from "../../case/case.ts";
import type { Example } from "../../case/example.ts";
import { decodeText } from "../../case/text.ts";
import { InputError } from "../../errors.ts";
import { baseName, download, resolveAddress } from "../files.ts";

const fetchText = async (name: string): Promise<string> => decodeText(await download(resolveAddress(name)));

export class Library {
  private readonly files = new Map<string, Blob>();

  private constructor(readonly gallery: readonly Example[]) {}

  static async load(): Promise<Library> {
    return new Library(JSON.parse(await fetchText("gallery.json")));
  }

  caseText({ name }: Example): Promise<string> {
    return fetchText(`${name}.yaml`);
  }

  add(file: File): void {
    this.files.set(file.name, file);
  }

  /** The name of the case's mesh file, if it has one. */
  meshName({ domain }: Case): string | undefined {
    return domain.kind === "mesh" && domain.origin.kind === "file" ? baseName(domain.origin.path) : undefined;
  }

  /** Whether everyone who has the playground has that file too. */
  isPublic(name: string): boolean {
    return !(this.files.get(name) instanceof File) && this.gallery.some(({ meshes }) => meshes?.includes(name));
  }

  async filesFor(theCase: Case): Promise<Record<string, Blob>> {
    const name = this.meshName(theCase);
    if (name !== undefined && !this.files.has(name)) {
      if (!this.isPublic(name)) {
        const message = `"${name}" is not here. Drop that file on the page, or choose it with "Open mesh or case".`;
        throw new InputError({ line: theCase.lineOf("mesh"), key: "mesh", message });
      }
      this.files.set(name, new Blob([await download(resolveAddress(name))]));
    }
    return Object.fromEntries(this.files);
  }
}

/** The case with that file for its domain. The rest of the text stays as it was written. */
export function withMesh(text: string, name: string): string {
  const entry = `mesh: ${/^[a-z][\w-]*\.[\w.]+$/i.test(name) ? name : JSON.stringify(name)}`;
  const { contents } = parseDocument(text);
  const pair = isMap(contents) ? contents.items.find(({ key }) => /^(mesh|fourier)$/i.test(String(key))) : undefined;
  if (!pair) return `${entry}\n${text}`;
  const end = text.slice(0, (pair.value ?? pair.key).range[1]).trimEnd().length;
  return text.slice(0, pair.key.range[0]) + entry + text.slice(end);
}

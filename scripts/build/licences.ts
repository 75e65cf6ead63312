import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Rolldown } from "tsdown";

function noticeOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((entry) => /^(licen[cs]e|copying)/i.test(entry));
  // Some packages keep it at the end of their README.
  const text = file
    ? readFileSync(join(folder, file), "utf8")
    : /^#+ licen[cs]e.*/ims.exec(readFileSync(join(folder, "README.md"), "utf8"))?.[0];
  return `${name} ${version} (${license})\n\n${text?.trim() ?? ""}\n`;
}

/** Writes licences.txt beside a bundle, with the notices of the libraries in it. */
export function licences(): Rolldown.Plugin {
  return {
    name: "licences",
    generateBundle() {
      const folders = [...this.getModuleIds()].flatMap(
        (id) => /^[^\0].*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0] ?? [],
      );
      const source = [...new Set(folders)]
        .sort()
        .map(noticeOf)
        .join(`\n${"-".repeat(80)}\n`);
      this.emitFile({ type: "asset", fileName: "licences.txt", source });
    },
  };
}

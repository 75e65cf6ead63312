// Puts modules into a few files of our choice, in place of one file for each set of importers.
import type { Rolldown, UserConfig } from "tsdown";

/**
 * Each file of `seeds` gets the modules that match, and what they import that no earlier file has. So files import only
 * from earlier ones. A dynamic import counts unless its module `isOnDemand`.
 */
export function groupedFiles(
  seeds: Record<string, RegExp>,
  isOnDemand: (id: string) => boolean,
  plugins: Rolldown.Plugin[],
  chunkFileNames = "[name].js",
): UserConfig {
  const fileOf = new Map<string, string>();
  const group: Rolldown.Plugin = {
    name: "grouped-files",
    buildEnd() {
      const claim = (id: string, file: string): void => {
        if (fileOf.has(id)) return;
        fileOf.set(id, file);
        const { importedIds = [], dynamicallyImportedIds = [] } = this.getModuleInfo(id) ?? {};
        for (const other of [...importedIds, ...dynamicallyImportedIds.filter((lazy) => !isOnDemand(lazy))])
          claim(other, file);
      };
      const ids = [...this.getModuleIds()];
      for (const [file, pattern] of Object.entries(seeds))
        for (const id of ids) if (pattern.test(id.replaceAll("\\", "/"))) claim(id, file);
    },
  };
  const name = (id: string): string | undefined => fileOf.get(id)?.replace(".js", "");
  return {
    checks: { pluginTimings: false, ineffectiveDynamicImport: false },
    inputOptions: { preserveEntrySignatures: "allow-extension" },
    outputOptions: { chunkFileNames, codeSplitting: { includeDependenciesRecursively: false, groups: [{ name }] } },
    plugins: [...plugins, group],
  };
}

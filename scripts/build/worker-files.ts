// The default worker: a first file, and parts that it fetches on demand. They meet in a global object and not through
// imports, so a bundler that copies and renames files, or that cannot split a worker, does not part them.
import type { Rolldown, UserConfig } from "tsdown";
import { groupedFiles } from "./file-groups.ts";

const FIRST = "worker-core.js";
const HELPERS = "rolldown-runtime.js";
/** Each part has these modules, and what they import that no earlier file has. */
const PARTS = {
  "worker-mesher.js": /\/mesher\/(mesher|pipe)\.ts$/,
  "worker-fourier.js": /\/fourier-flow\.ts$/,
  "worker-analysis.js": /\/(stability\/analysed-evolution|accuracy\/search|earlier\/find-state)\.ts$/,
  "worker-readers.js":
    /\/(surface\/\w+|containers\/\w+|readers\/(vtk-\w+|xdmf|dolfin|exodus|fluent|unv|su2|facet-files|geo|stl))\.ts$/,
};
const WORKER_FILES = [FIRST, ...Object.keys(PARTS)];

/** Bundlers look for exactly this form of `new URL`, and then copy the file. */
const ADDRESSES = Object.keys(PARTS).map((file) => `"${file}":new URL("./${file}",import.meta.url).href`);
const LOADER = `globalThis.eddylineFiles={};
globalThis.eddylineLoad=async file=>{
const address={${ADDRESSES}}[file];
if(address)await import(/* @vite-ignore */ /* webpackIgnore: true */ address).catch(cause=>{
throw Error("This case needs "+address+", which did not load. Serve it beside ${FIRST}.",{cause})});
return eddylineFiles[file]};\n`;

/** A minified chunk, with the global object in the place of its imports and exports. */
function linked({ fileName, code }: Rolldown.OutputChunk): string {
  const result = code
    .replace(/import(?:\{([^}]*)\}from)?"\.\/([\w.-]+)";/g, (_, names = "", file) => {
      const source = file in PARTS ? `await eddylineLoad("${file}")` : `eddylineFiles["${file}"]`;
      return `const{${names.replaceAll(" as ", ":")}}=${source};`;
    })
    .replace(/import\([`"]\.\/([\w.-]+)[`"]\)/g, 'eddylineLoad("$1")')
    .replace(/export\{([^}]*)\};?\s*$/, (_, names: string) => {
      return `;eddylineFiles["${fileName}"]={${names.replace(/([\w$]+) as ([\w$]+)/g, "$2:$1")}};`;
    });
  if (!result.includes(`eddylineFiles["${fileName}"]={`) || /\bfrom"\.\//.test(result))
    throw new Error(`The imports or exports of ${fileName} have a form that is not known.`);
  return result;
}

export function workerInParts(plugins: Rolldown.Plugin[]): UserConfig {
  const isOnDemand = (id: string): boolean => Object.values(PARTS).some((pattern) => pattern.test(id));
  const link: Rolldown.Plugin = {
    name: "worker-in-parts",
    generateBundle(_, bundle) {
      const chunk = (file: string) => bundle[file] as Rolldown.OutputChunk;
      for (const file of WORKER_FILES) chunk(file).code = linked(chunk(file));
      chunk(FIRST).code = `${LOADER}(()=>{${linked(chunk(HELPERS))}})();${chunk(FIRST).code}`;
      delete bundle[HELPERS];
    },
  };
  return groupedFiles({ [FIRST]: /\/src\/web\/worker\.ts$/, ...PARTS }, isOnDemand, [...plugins, link]);
}

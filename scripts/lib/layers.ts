import { isBuiltin } from "node:module";
import { posix } from "node:path";
import ts from "typescript";

/** The layers of src/, each with those directly below it. A layer may import all that lies below it. */
const BELOW: Record<string, string[]> = {
  errors: [],
  numerics: ["errors"],
  case: ["numerics"],
  mesh: ["case"],
  kernel: ["numerics"],
  time: ["kernel"],
  flow: ["mesh", "time"],
  fem: ["flow"],
  fourier: ["flow"],
  distributed: ["fem"],
  output: ["distributed", "fourier"],
  run: ["output"],
  converge: ["run"],
  node: ["converge"],
  index: ["node"],
  cli: ["index"],
  web: ["run"],
};
const TYPES_ONLY: Record<string, string[]> = { time: ["case"] };
const NODE_LAYERS = ["node", "index", "cli"];

const layerOf = (file: string): string => file.split("/")[0].replace(/\.ts$/, "");
const reaches = (from: string, to: string): boolean => from === to || BELOW[from].some((next) => reaches(next, to));

interface Import {
  specifier: string;
  typesOnly: boolean;
}

function importsOf(file: string, text: string): Import[] {
  const named = (code: string): string[] => ts.preProcessFile(code).importedFiles.map(({ fileName }) => fileName);
  const compilerOptions = { module: ts.ModuleKind.ESNext, verbatimModuleSyntax: true };
  const kept = file.endsWith(".d.ts") ? [] : named(ts.transpileModule(text, { compilerOptions }).outputText);
  return named(text).map((specifier) => ({ specifier, typesOnly: !kept.includes(specifier) }));
}

function faultOf(file: string, { specifier, typesOnly }: Import): string | undefined {
  const layer = layerOf(file);
  if (isBuiltin(specifier)) return NODE_LAYERS.includes(layer) ? undefined : `${layer} must run in a browser`;
  if (!specifier.startsWith(".")) return undefined;
  const target = layerOf(posix.join(posix.dirname(file), specifier));
  if (reaches(layer, target) || (typesOnly && TYPES_ONLY[layer]?.includes(target))) return undefined;
  return `${target === ".." ? "what is outside src" : target} is not below ${layer}`;
}

/** The imports of a file that break the order of the layers. `file` is its path within src/. */
export function importFaults(file: string, text: string): string[] {
  if (!Object.hasOwn(BELOW, layerOf(file))) return [`src/${file} is in no layer of scripts/lib/layers.ts`];
  return importsOf(file, text).flatMap((found) => {
    const fault = faultOf(file, found);
    return fault ? [`src/${file} imports ${found.specifier}, but ${fault}`] : [];
  });
}

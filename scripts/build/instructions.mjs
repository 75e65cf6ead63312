// The kernel is compiled once for each instruction set. This decides which of those copies an addon holds.
import { readFileSync } from "node:fs";
import { StepError } from "../setup/shell.mjs";

/**
 * From the narrowest to the widest, with the features that each needs. A feature has one name in /proc/cpuinfo and in
 * the compilers' -m flags.
 * @type {Record<string, string[]>}
 */
export const FEATURES = {
  baseline: [],
  avx2: ["avx2", "fma", "f16c"],
  avx512: ["avx512f", "avx512vl", "avx512dq", "avx512bw", "fma", "f16c"],
};

/** @type {(copy: string) => string[]} */
export const flagsOf = (copy) => FEATURES[copy].map((feature) => `-m${feature}`);

/**
 * The copies in a prebuilt addon.
 * @param {string} [platform]
 * @param {string} [arch]
 * @returns {string[]}
 */
export function allCopies(platform = process.platform, arch = process.arch) {
  if (arch !== "x64") return ["baseline"];
  return platform === "linux" ? Object.keys(FEATURES) : ["baseline", "avx2"];
}

/** @returns {string[]} The copies that this processor can run. Only Linux says which; elsewhere all are returned. */
export function runnableCopies(cpuinfo = process.platform === "linux" ? readFileSync("/proc/cpuinfo", "latin1") : "") {
  if (!cpuinfo) return allCopies();
  const present = /^flags\s*:(.*)$/m.exec(cpuinfo)?.[1].split(" ") ?? [];
  return Object.keys(FEATURES).filter((copy) => FEATURES[copy].every((feature) => present.includes(feature)));
}

/** @returns {string[]} The copies of a build in a clone: the widest that this processor runs, or what was asked for. */
export function chosenCopies(asked = process.env.EDDYLINE_INSTRUCTIONS) {
  if (!asked) return process.platform === "linux" ? runnableCopies().slice(-1) : allCopies();
  if (asked === "all") return allCopies();
  if (allCopies().includes(asked)) return [asked];
  throw new StepError(`EDDYLINE_INSTRUCTIONS must be ${allCopies().join(", ")} or all, not "${asked}"`);
}

/** @type {(copies: string[]) => string} The value of GYP_DEFINES that makes binding.gyp build these copies. */
export const gypDefines = (copies) =>
  Object.keys(FEATURES)
    .map((copy) => `${copy}_copy=${Number(copies.includes(copy))}`)
    .join(" ");

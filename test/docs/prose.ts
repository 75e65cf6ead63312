// The numbers in the manual's sentences and tables. docs/README.md gives the conventions.
import { runInNewContext } from "node:vm";
import { agrees, NUMBER } from "./transcript.ts";

const CLAIM = new RegExp(`(${NUMBER.source})(?:[%°]?<!-- (.*?) -->|(?![\\p{L}\\p{N}]))`, "gu");
const FENCED = /^```(\w*)[\s\S]*?^```/gm;

/** A console block starts the discussion of its results, and the next heading ends that. */
function sentencesOf(page: string): { text: string; followsRun: boolean }[] {
  return page
    .replace(FENCED, (_, language) => (language === "console" ? "<console>" : ""))
    .replace(/`[^`]*`|\]\([^)]*\)/g, "")
    .split(/^#+ .*/m)
    .flatMap((section) => section.split("<console>").map((text, i) => ({ text, followsRun: i > 0 })));
}

/** What is wrong with the numbers of a page. Their formulas may use the members of `scope`. */
export function faultsIn(page: string, scope: object): string[] {
  return sentencesOf(page).flatMap(({ text, followsRun }) =>
    [...text.matchAll(CLAIM)].flatMap(([, quoted, formula]) => {
      if (!formula) return followsRun ? [`${quoted} needs a formula, or <!-- given -->`] : [];
      if (formula === "given") return [];
      const value = runInNewContext(formula, { ...scope });
      return agrees(quoted, String(value)) ? [] : [`${quoted} is quoted, but ${formula} is ${value}`];
    }),
  );
}

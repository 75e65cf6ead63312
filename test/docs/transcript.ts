// A `console` block of the manual: commands after "$ ", each followed by some of the lines that it prints.

export const NUMBER = /(?<![\w.])-?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?/g;
/** Another processor or version of Gmsh moves a result by less than this. */
const DRIFT = 0.002;

export function readTranscript(code: string) {
  return code
    .split(/^\$ /m)
    .slice(1)
    .map((entry) => {
      const [command, ...quoted] = entry.replaceAll("\\\n", "").split("\n");
      return { command, quoted: quoted.filter((line) => !["", "..."].includes(line.trim())) };
    });
}

export function agrees(quoted: string, printed: string) {
  const [digits, exponent = "0"] = quoted.replaceAll(",", "").split("e");
  const halfUnit = 0.5 * 10 ** (Number(exponent) - (digits.split(".")[1]?.length ?? 0));
  const [expected, actual] = [quoted, printed].map((text) => Number(text.replaceAll(",", "")));
  return Math.abs(actual - expected) <= halfUnit + DRIFT * Math.abs(expected);
}

/** Whether a quoted line is the printed one with its numbers rounded. A final "..." stands for the rest of the line. */
export function quotes(quoted: string, printed: string) {
  const [words, printedWords] = [quoted, printed].map((line) => line.replace(NUMBER, "#").replace(/\s+/g, " ").trim());
  const isSameText = words.endsWith("...")
    ? printedWords.startsWith(words.slice(0, -3).trim())
    : words === printedWords;
  const numbers = printed.match(NUMBER);
  return isSameText && (quoted.match(NUMBER) ?? []).every((number, i) => agrees(number, numbers[i]));
}

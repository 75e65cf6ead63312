// All that the commands print goes through here, since it may hold names from a user's files.

export { count, duration, figure, megabytes, workers } from "../output/figures.ts";

/** Controls, which a terminal would obey, and the marks that reverse the direction of text. */
const CONTROLS = /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Shows control characters as escapes, but for line ends. JSON keeps its meaning. */
export function harmless(text: string): string {
  return text.replace(CONTROLS, (character) => (character === "\n" ? character : escaped(character)));
}

let muted = false;

/** Nothing more is printed, as on all ranks but the first. */
export function mute(): void {
  muted = true;
}

/** On standard output. */
export function print(text: string): void {
  if (!muted) process.stdout.write(`${harmless(text)}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, undefined, 2));
}

/** On standard error. */
export function say(text: string): void {
  if (!muted) process.stderr.write(`${harmless(text)}\n`);
}

/** Prints a run's notes and warnings. */
export function messagesTo(write = say): { onNote(message: string): void; onWarning(message: string): void } {
  return { onNote: (message) => write(`note: ${message}`), onWarning: (message) => write(`warning: ${message}`) };
}

/** Columns as wide as their cells. Those after the first are set right, unless `left`. */
export function table(rows: readonly (readonly string[])[], { left = false } = {}): string {
  const cells = rows.map((row) => row.map((cell) => cell.replace(CONTROLS, escaped)));
  const widths = cells[0].map((_, j) => Math.max(...cells.map((row) => row[j]?.length ?? 0)));
  const pad = (cell: string, j: number): string =>
    left || j === 0 ? cell.padEnd(widths[j]) : cell.padStart(widths[j]);
  return cells.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}

// All that the commands print goes through here, since it may hold names from a user's files.

/** Controls, which a terminal would obey, and the marks that reverse the direction of text. */
const CONTROLS = /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Shows control characters as escapes, but for line ends. JSON keeps its meaning. */
export function harmless(text: string): string {
  return text.replace(CONTROLS, (character) => (character === "\n" ? character : escaped(character)));
}

/** On standard output. */
export function print(text: string): void {
  process.stdout.write(`${harmless(text)}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, undefined, 2));
}

/** On standard error. */
export function say(text: string): void {
  process.stderr.write(`${harmless(text)}\n`);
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

/** To that many significant digits, without trailing zeros. */
export function figure(value: number, digits = 7): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}

export function count(value: number, noun: string): string {
  return `${String(value).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${value === 1 ? "" : "s"}`;
}

export function duration(seconds: number): string {
  if (seconds < 10) return `${seconds.toFixed(1)} s`;
  if (seconds < 100) return `${Math.round(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 100 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function megabytes(amount: number): string {
  return amount < 1000 ? `${Math.ceil(amount)} MB` : `${(amount / 1000).toFixed(1)} GB`;
}

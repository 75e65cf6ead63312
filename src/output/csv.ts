import { type Chunks, utf8 } from "./bytes.ts";

const ROWS_PER_CHUNK = 4096;

/** A spreadsheet would run a cell that starts with = + - or @, even in quotes. An apostrophe keeps it text. */
function textCell(text: string): string {
  const inert = /^(\s*[=+\-@]|[\t\r])/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Each number is the shortest text that reads back as the same double. */
export function csvRow(values: readonly number[]): string {
  return `${values.join(",")}\n`;
}

export function encodeCsv(names: readonly string[], columns: readonly ArrayLike<number>[]): Chunks {
  const chunks = [utf8(`${names.map(textCell).join(",")}\n`)];
  const rows = columns[0].length;
  for (let first = 0; first < rows; first += ROWS_PER_CHUNK) {
    const row = (_: unknown, i: number): string => csvRow(columns.map((column) => column[first + i]));
    chunks.push(utf8(Array.from({ length: Math.min(ROWS_PER_CHUNK, rows - first) }, row).join("")));
  }
  return chunks;
}

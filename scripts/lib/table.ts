export type Cell = string | number | undefined;

/** Numbers that are not whole get three digits; pass text for more. */
function show(cell: Cell): string {
  if (typeof cell !== "number") return cell ?? "";
  return Number.isInteger(cell) || Math.abs(cell) >= 1000 ? Math.round(cell).toLocaleString("en") : cell.toPrecision(3);
}

export function printTable(columns: readonly string[], rows: readonly (readonly Cell[])[]): void {
  const line = (cells: readonly Cell[]): string => `| ${cells.map(show).join(" | ")} |`;
  console.log([line(columns), `|${"---|".repeat(columns.length)}`, ...rows.map(line), ""].join("\n"));
}

/** A figure beside the least that it should be. */
export const against = (value: number, target: number): string =>
  `${value.toPrecision(3)} (target ${target}${value < target ? ", missed" : ""})`;

/** A figure beside the most that it should be. */
export const atMost = (value: number, limit: number): string =>
  `${value.toPrecision(3)} (at most ${limit}${value > limit ? ", missed" : ""})`;

/** With commas between thousands. `toLocaleString` would cost each run 20 ms, to load its tables. */
export function grouped(whole: number): string {
  return String(whole).replace(/\B(?=(\d{3})+$)/g, ",");
}

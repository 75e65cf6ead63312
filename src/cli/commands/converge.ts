import { parse } from "node:path";
import { plotsOf } from "../../converge/tables.ts";
import { type ConvergeOptions, converge as study } from "../../node/converge.ts";
import { interruption } from "../exit.ts";
import { ProgressDisplay } from "../progress.ts";
import { joinRanks } from "../ranks.ts";
import { messagesTo, print, printJson, table } from "../terminal.ts";

export async function converge(file: string, { json, ...flags }: ConvergeOptions & { json?: boolean }): Promise<void> {
  const out = flags.out ?? `${parse(file).name}.convergence`;
  const signal = interruption();
  await joinRanks(flags.backend);
  const display = await ProgressDisplay.create();
  const onLevel = (label: string): void => {
    display.close();
    display.say(`running with ${label}`);
  };
  const options = { ...flags, out, signal, onLevel, onProgress: display.update, ...messagesTo(display.say) };
  const result = await study(file, options).finally(() => {
    display.close();
    // Ctrl-C also reaches gmsh, whose death is then no fault of the input.
    signal.throwIfAborted();
  });
  if (json) return printJson(result);
  for (const {
    title,
    table: { columns, rows },
  } of plotsOf(result)) {
    print(`\n${title}\n${table([columns, ...rows.map((row) => row.map(String))])}`);
  }
  print(`\nThe tables and plots are in ${out}`);
}

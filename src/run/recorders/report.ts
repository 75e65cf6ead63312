import type { Fields } from "../../flow/fields.ts";
import type { Flow } from "../../flow/flow.ts";
import { utf8 } from "../../output/bytes.ts";
import type { Summary } from "../../output/results.ts";
import type { Recorder, Recording } from "./recorder.ts";

function lastFields(flow: Flow, { status }: Summary): Fields | undefined {
  try {
    return flow.started ? flow.fields() : undefined;
  } catch (error) {
    // What made the run fail, such as a lack of memory, may also keep its fields back. The rest is still worth having.
    if (status === "failed") return undefined;
    throw error;
  }
}

export async function reportRecorder({ theCase, flow, series, folder, host }: Recording): Promise<Recorder> {
  const name = "report";
  const library = theCase.output.report && host.chartLibrary?.();
  if (!library) return { name };
  const { renderReport } = await import("../../output/report/report.ts");
  return {
    name,
    stop(summary) {
      const [t, step, order, ...monitors] = series.columns;
      const run = {
        theCase,
        summary,
        series: { t, step, order, monitors: series.byName(monitors) },
        fields: lastFields(flow, summary),
      };
      folder.write("report.html", [utf8(renderReport(run, library))]);
    },
  };
}

import { utf8 } from "../../output/bytes.ts";
import { csvRow, encodeCsv } from "../../output/csv.ts";
import { RESULT_FILES } from "../folder.ts";
import { frameRecorder } from "./frames.ts";
import type { Recorder, Recording } from "./recorder.ts";

export function seriesRecorder({ series, folder }: Recording): Recorder {
  return {
    name: "series",
    // A checkpoint holds the series, so it does not matter what a killed run left in the file.
    open: () => folder.write("series.csv", encodeCsv(series.names, series.columns)),
    step: () => folder.append("series.csv", utf8(csvRow(series.lastRow))),
  };
}

export function spectrumRecorder(run: Recording): Recorder {
  return frameRecorder(run, {
    name: "spectra",
    schedule: run.theCase.output.spectrum,
    files: RESULT_FILES.spectra,
    write(number, at) {
      if (!run.flow.spectrum) return;
      const { time, wavenumbers, energy } = run.flow.spectrum(at);
      const table = encodeCsv(["t", "k", "energy"], [energy.map(() => time), wavenumbers, energy]);
      run.folder.write(`spectra/spectrum-${number}.csv`, table);
    },
  });
}

export function summaryRecorder({ folder }: Recording): Recorder {
  return {
    name: "summary",
    open() {
      for (const name of folder.list()) if (RESULT_FILES.conclusions.test(name)) folder.remove(name);
    },
    stop: (summary) => folder.write("summary.json", [utf8(`${JSON.stringify(summary, undefined, 2)}\n`)]),
  };
}

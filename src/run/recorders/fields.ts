import { vtkEncoder } from "../../output/vtk.ts";
import { encodeCollection } from "../../output/vtk-xml.ts";
import { RESULT_FILES } from "../folder.ts";
import { frameNumber, frameRecorder } from "./frames.ts";
import type { Recorder, Recording } from "./recorder.ts";

export function fieldsRecorder(run: Recording): Recorder {
  const { theCase, flow, folder } = run;
  const encode = vtkEncoder();
  const fileName = (number: string): string =>
    `fields/fields-${number}.${theCase.domain.kind === "mesh" ? "vtu" : "vti"}`;
  return frameRecorder(run, {
    name: "fields",
    schedule: theCase.output.fields,
    files: RESULT_FILES.fields,
    write: (number, time) => folder.write(fileName(number), encode(flow.fields(time))),
    index(times) {
      const frames = times.map((time, i) => ({ time, file: fileName(frameNumber(i)) }));
      if (frames.length > 0) folder.write("fields.pvd", encodeCollection(frames));
      else folder.remove("fields.pvd");
    },
  });
}

import { gatherFields } from "../../output/picture/gather.ts";
import type { PixelMap } from "../../output/picture/picture.ts";
import { RESULT_FILES } from "../folder.ts";
import { frameRecorder } from "./frames.ts";
import type { Recorder, Recording } from "./recorder.ts";

export async function picturesRecorder(run: Recording): Promise<Recorder> {
  const { theCase, flow, folder, ranks } = run;
  const { pictures } = theCase.output;
  const painter = pictures && (await import("../../output/picture/png.ts"));
  let map: PixelMap | undefined;
  return frameRecorder(run, {
    name: "pictures",
    schedule: pictures,
    files: RESULT_FILES.pictures,
    write(number, time) {
      if (!pictures || !painter) return;
      const fields = gatherFields(flow.fields(time), ranks);
      if (!fields) return;
      for (const field of pictures.fields) {
        const picture = painter.fieldPng(fields, field, {
          width: pictures.width,
          map,
          steady: theCase.time.kind === "steady",
        });
        map = picture.map;
        folder.write(`pictures/${field}-${number}.png`, [picture.png]);
      }
    },
  });
}

// The velocity in a checkpoint. A checkpoint holds no mesh, so this works only on the mesh that it was made on.
import type { Case } from "../../case/case.ts";
import { InputError } from "../../errors.ts";
import { type Numbering, numberNodes } from "../../fem/space/numbering.ts";
import { nodePoints } from "../../fem/space/tables.ts";
import { type Subdomain, wholeDomain } from "../../fem/subdomain.ts";
import type { Flow } from "../../flow/flow.ts";
import { mapPoint } from "../../mesh/geometry/cell-map.ts";
import { LagrangeBasis } from "../../mesh/geometry/simplex.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { sourceOf } from "../../output/bytes.ts";
import type { TimedState } from "../../output/state-file.ts";
import type { Snapshot } from "../../time/snapshot.ts";
import { readSavedRun } from "../saved-run.ts";

/** The run that starts from an earlier one. */
export interface NewRun {
  theCase: Case;
  mesh?: Mesh;
  /** Its mesh once more, divided where the run of a checkpoint divided it. */
  meshFor(saved: Flow["identity"]): Promise<Mesh | undefined>;
}

/** The new run's whole mesh, numbered as in the checkpoint if that is of the same mesh. */
async function numberedAs(
  saved: Flow["identity"],
  { theCase, mesh, meshFor }: NewRun,
): Promise<Pick<Subdomain, "mesh" | "whole"> & { velocity: Numbering & { originals?: Int32Array } }> {
  const divided = (mesh?.deferredLevels === saved.refinedInParts ? mesh : await meshFor(saved)) as Mesh;
  const earlier = { ...theCase, degree: Number(saved.degree) as Case["degree"] };
  const quiet = { note: () => {}, warn: () => {} };
  if (!divided.deferredLevels) return wholeDomain(earlier, divided, quiet);
  return (await import("../../distributed/distribute.ts")).onlyPart(earlier, divided, quiet).part;
}

export async function readCheckpointState(bytes: Uint8Array, file: string, run: NewRun): Promise<TimedState> {
  const { time, identity, flow } = readSavedRun(sourceOf(bytes), file);
  if (!run.mesh || identity.mesh === undefined) {
    throw new InputError({
      file,
      message: "To start from a checkpoint, both runs must have a mesh. One of them is a periodic box.",
    });
  }
  const { mesh, velocity: nodes, whole } = await numberedAs(identity, run);
  if (whole.identity !== identity.mesh || whole.refinedInParts !== identity.refinedInParts) {
    throw new InputError({
      file,
      message:
        "This checkpoint is from a different mesh. A checkpoint does not store its mesh, so it cannot be interpolated.",
    });
  }
  const { dimension } = mesh;
  const basis = new LagrangeBasis(dimension, Number(identity.degree));
  const solution = (flow.solution ?? ((flow.stepper as Snapshot).levels as Snapshot[])[0].vector) as Float64Array;
  const { count, cellNodes: cells } = numberNodes(mesh, basis, []);
  const [points, velocity] = [new Float64Array(count * dimension), new Float64Array(count * dimension)];
  const places = nodePoints(basis);
  cells.forEach((point, at) => {
    const node = nodes.cellNodes[at];
    const first = (nodes.originals?.[node] ?? node) * dimension;
    points.set(mapPoint(mesh, Math.floor(at / basis.size), places[at % basis.size]), point * dimension);
    velocity.set(solution.subarray(first, first + dimension), point * dimension);
  });
  return { time, state: { kind: "mesh", dimension, degree: basis.degree, points, cells, velocity } };
}

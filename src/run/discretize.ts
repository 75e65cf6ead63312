// From a case to its Flow. Each discretization is loaded only when a case needs it.
import type { Case, MeshDomain } from "../case/case.ts";
import { checkDimension } from "../case/dimension.ts";
import { InputError } from "../errors.ts";
import type { Model } from "../fem/model.ts";
import type { Flow, FlowContext } from "../flow/flow.ts";
import type * as Fourier from "../fourier/fourier-flow.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { MeshHost } from "../mesh/host.ts";
import type { MeshUse } from "../mesh/load.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { Host } from "./host.ts";
import { meshProblems, withMore } from "./mesh-problems.ts";
import { inPhysicalUnits } from "./physical-units.ts";

const WASM_BYTES = 2 ** 32;

export function memoryLimit(host: Host, kernel: Kernel): number {
  return Math.min(host.memoryLimit() / kernel.ranks.onThisMachine, kernel.backend === "wasm" ? WASM_BYTES : Infinity);
}

export async function loadDomain(
  domain: MeshDomain,
  host: Host,
  note: (message: string) => void,
  { signal, use, ...hooks }: { signal?: AbortSignal; use?: MeshUse } & Pick<MeshHost, "approve" | "division"> = {},
): Promise<Mesh> {
  const { loadMesh } = await import("../mesh/load.ts");
  const { readFile, listFolder, runGmsh: run } = host;
  const runGmsh: MeshHost["runGmsh"] = run && ((job) => run(job, signal));
  return loadMesh(domain, { readFile, listFolder, runGmsh, note, memoryLimit: host.memoryLimit(), ...hooks }, use);
}

/** The mesher and the generators know the key of a fault, but not the file that it is in. */
function placedInCase(error: unknown, { file, lineOf }: Case): unknown {
  if (!(error instanceof InputError)) return error;
  return new InputError(
    error.problems.map((problem) =>
      problem.key && !problem.file ? { ...problem, file, line: lineOf(problem.key) } : problem,
    ),
  );
}

/** The mesh of a case that has one, not yet checked against the case. */
export function loadCaseMesh(
  theCase: Case,
  host: Host,
  note: (message: string) => void,
  options: Parameters<typeof loadDomain>[3],
): Promise<Mesh> {
  // A search may raise the degree, and keeps the first mesh's curves.
  const use = theCase.accuracy ? { ...theCase, degree: 4 } : theCase;
  return loadDomain(theCase.domain as MeshDomain, host, note, { ...options, use }).catch((error) => {
    throw placedInCase(error, theCase);
  });
}

/** A refusal of the case, together with the other faults that it has on this mesh. */
export async function refusalOnMesh(
  error: InputError,
  theCase: Case,
  mesh: Mesh,
  kernel?: Kernel,
): Promise<InputError> {
  // Ranks would have to set the case up together, and some may not be here.
  if (!kernel || kernel.backend === "petsc") return withMore(error, await meshProblems(theCase, mesh));
  const context = { kernel, memoryLimit: Infinity, note: () => {}, warn: () => {} };
  const setUp = async (other: Case) => (await import("../fem/fem-flow.ts")).flowOf(await modelOf(other, mesh, context));
  return withMore(error, await meshProblems(theCase, mesh, setUp));
}

/** Does `work`. If that refuses a key of the case, looks for the case's other faults before it throws. */
async function reportingAll<T>(
  theCase: Case,
  mesh: Mesh,
  kernel: Kernel | undefined,
  work: () => T | Promise<T>,
): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const isAtKey = error instanceof InputError && error.problems.some(({ key }) => key && !/^(mesh|solver)/.test(key));
    throw isAtKey ? await refusalOnMesh(error, theCase, mesh, kernel) : error;
  }
}

/** Ranks divide a mesh once it has this many cells for each of them, and refine their own parts. */
const CELLS_A_RANK = 500;

/** A resumed run divides the mesh where its checkpoint's run did, since that sets the order of the unknowns. */
function divisionFor(parts: number, saved?: Flow["identity"]): MeshHost["division"] {
  if (saved) return { parts, defers: (_, levels) => levels <= Number(saved.refinedInParts ?? 0) };
  return parts > 1 ? { parts, defers: (cells) => cells >= CELLS_A_RANK * parts } : undefined;
}

/** Nothing for a periodic box. `saved` is the identity in a checkpoint that the run will go on from. */
export async function meshOf(
  theCase: Case,
  host: Host,
  note: (message: string) => void,
  { signal, kernel, saved }: { signal?: AbortSignal; kernel?: Kernel; saved?: Flow["identity"] } = {},
): Promise<Mesh | undefined> {
  if (theCase.domain.kind !== "mesh") return undefined;
  const { requireRoom } = await import("../fem/solve/choice.ts");
  // Ranks judge their own shares, once the mesh is divided.
  const room = kernel && kernel.backend !== "petsc" ? memoryLimit(host, kernel) : Infinity;
  const approve: MeshHost["approve"] = (size) => requireRoom(theCase, size, { memoryLimit: room });
  const division = divisionFor(kernel?.ranks.count ?? 1, saved);
  const mesh = await loadCaseMesh(theCase, host, note, { signal, approve, division });
  await reportingAll(theCase, mesh, kernel, () => checkDimension(theCase, mesh.dimension));
  return mesh;
}

/** Reads the earlier run that the case starts from, if there is one. */
export async function withInitialState(
  theCase: Case,
  mesh: Mesh | undefined,
  host: Host,
  messages: Pick<FlowContext, "note" | "warn">,
): Promise<Case> {
  if (theCase.initial.kind !== "state") return theCase;
  const meshFor = (saved: Flow["identity"]): Promise<Mesh | undefined> => meshOf(theCase, host, () => {}, { saved });
  return (await import("./earlier/find-state.ts")).withEarlierState({ theCase, mesh, host, meshFor }, messages);
}

async function modelOf(theCase: Case, mesh: Mesh, context: FlowContext): Promise<Model> {
  const isSerial = context.kernel.backend !== "petsc";
  if (isSerial && !mesh.deferredLevels) return (await import("../fem/model.ts")).Model.serial(theCase, mesh, context);
  const { asOnePart, distribute } = await import("../distributed/distribute.ts");
  return isSerial ? asOnePart(theCase, mesh, context) : distribute(theCase, mesh, context);
}

async function loadFourier({ file, lineOf }: Case, { kernel }: FlowContext): Promise<typeof Fourier> {
  if (kernel.backend !== "petsc") return import("../fourier/fourier-flow.ts");
  const message = "the petsc back end has no periodic box. Run it on one machine, without mpirun and --backend petsc.";
  throw new InputError({ file, line: lineOf("fourier"), key: "fourier", message });
}

function passOnRemarks({ remarks }: Case, context: FlowContext): void {
  for (const message of remarks.notes) context.note(message);
  for (const message of remarks.warnings) context.warn(message);
}

export async function createFlow(
  theCase: Case,
  mesh: Mesh | undefined,
  context: FlowContext,
  host: Host,
): Promise<Flow> {
  passOnRemarks(theCase, context);
  if (!mesh) return inPhysicalUnits((await loadFourier(theCase, context)).createFourierFlow(theCase, context), theCase);
  if (theCase.accuracy) {
    const { createSearch } = await import("./accuracy/search.ts");
    return reportingAll(theCase, mesh, context.kernel, () => createSearch(theCase, mesh, context, host));
  }
  const { flowOf } = await import("../fem/fem-flow.ts");
  const flow = await reportingAll(theCase, mesh, context.kernel, async () =>
    flowOf(await modelOf(theCase, mesh, context)),
  );
  return inPhysicalUnits(flow, theCase);
}

/** All the checks of `createFlow`, and what the flow will need. */
export async function planFlow(
  theCase: Case,
  mesh: Mesh | undefined,
  context: FlowContext,
): Promise<{ dimension: number; unknowns: number; bytes: number; solver: string }> {
  passOnRemarks(theCase, context);
  if (mesh) {
    const { planFem } = await import("../fem/fem-flow.ts");
    const plan = await reportingAll(theCase, mesh, context.kernel, async () =>
      planFem(await modelOf(theCase, mesh, context)),
    );
    return { ...plan, dimension: mesh.dimension };
  }
  const { createFourierFlow, estimateFourierMemory } = await loadFourier(theCase, context);
  const flow = createFourierFlow(theCase, context);
  while (!flow.started) flow.advance();
  return {
    dimension: flow.dimension,
    unknowns: flow.unknowns,
    bytes: estimateFourierMemory(theCase),
    solver: "spectral",
  };
}

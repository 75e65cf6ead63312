// From the mesh that every rank has read to the model of one rank's cells.
import type { Case } from "../case/case.ts";
import { InputError } from "../errors.ts";
import type { Reports } from "../fem/boundary/parts.ts";
import { Model } from "../fem/model.ts";
import { serialSolvers } from "../fem/solve/choice.ts";
import { serialHalo } from "../fem/space/halo.ts";
import { type Subdomain, wholeDomain } from "../fem/subdomain.ts";
import { scalarBoundaryKey } from "../fem/transport/scalar-boundaries.ts";
import type { FlowContext } from "../flow/flow.ts";
import type { PetscKernel } from "../kernel/petsc.ts";
import { ALONE } from "../kernel/ranks.ts";
import type { BoundaryAssignment } from "../mesh/boundaries/assign.ts";
import type { DeferredMesh } from "../mesh/deferred.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { MpiHalo } from "./mpi-halo.ts";
import { withStateNear } from "./near-state.ts";
import { Cut, type Part, partitionCells, type SettledPart } from "./partition.ts";
import { planSolver } from "./plan.ts";
import { refinedPart } from "./refined-part.ts";
import { petscSolvers } from "./solvers.ts";
import { type SerialNodes, WholeVector } from "./whole-vector.ts";

/** Apart from `distribute`, so that it holds nothing of the whole mesh. */
function haloFor(velocity: SerialNodes, pressure: SerialNodes): Subdomain["createHalo"] {
  return (kernel, layout) => new MpiHalo(kernel as PetscKernel, layout, velocity, pressure);
}

/** Apart from `cutBoundaries`, so that it holds nothing of the whole mesh. */
function lookUp(facets: Map<string, Int32Array>): BoundaryAssignment["facetsOf"] {
  return (names) => facets.get(JSON.stringify(names)) as Int32Array;
}

function cutBoundaries(
  cut: Part,
  whole: BoundaryAssignment,
  { monitors, transport, output }: Case,
): BoundaryAssignment {
  const monitored = new Map<string, Int32Array>();
  for (const { name, quantity } of monitors) {
    if (!("boundaries" in quantity)) continue;
    const facets = whole.facetsOf(
      quantity.boundaries,
      `monitors.${name}.${"formula" in quantity ? "over" : quantity.kind}`,
    );
    monitored.set(JSON.stringify(quantity.boundaries), cut.facets(facets));
  }
  for (const scalar of transport?.scalars ?? []) {
    for (const { name } of scalar.boundaries.filter(({ name }) => name !== "default"))
      monitored.set(JSON.stringify([name]), cut.facets(whole.facetsOf([name], scalarBoundaryKey(scalar.name, name))));
  }
  for (const name of output.surfaces?.boundaries ?? [])
    monitored.set(JSON.stringify([name]), cut.facets(whole.facetsOf([name], "output.surfaces")));
  const parts = whole.parts.map(({ entry, facets }) => ({ entry, facets: cut.facets(facets) }));
  return { parts, periodic: whole.periodic, facetsOf: lookUp(monitored) };
}

function subdomainOf(theCase: Case, { settled, part }: SettledPart, createHalo: Subdomain["createHalo"]): Subdomain {
  const { facets, ...own } = part;
  return {
    ...own,
    periodic: settled.boundaries.periodic,
    boundaries: cutBoundaries(part, settled.boundaries, theCase),
    numbered: settled.numbered.map((group) => ({ number: group.number, facets: facets(group.facets) })),
    createHalo,
  };
}

function nodesInWhole({ velocity, pressure, whole }: Part): [SerialNodes, SerialNodes] {
  return [
    { originals: velocity.originals, count: whole.nodeCount },
    { originals: pressure.originals, count: whole.pressureCount },
  ];
}

function partOf(theCase: Case, mesh: Mesh, context: FlowContext): SettledPart {
  const kernel = context.kernel as PetscKernel;
  const cutOf = (whole: Mesh): Cut => new Cut(partitionCells(whole, kernel), kernel.ranks.rank);
  if (mesh.deferredLevels) return refinedPart(theCase, mesh as DeferredMesh, cutOf(mesh), kernel.ranks, context);
  const domain = wholeDomain(theCase, mesh, context);
  return { settled: domain, part: cutOf(domain.mesh).part(domain) };
}

export function distribute(theCase: Case, mesh: Mesh, context: FlowContext): Model {
  const { count } = context.kernel.ranks;
  if (mesh.cellCount < count) {
    const message = `its ${mesh.cellCount} cells are too few for ${count} ranks. Use fewer ranks.`;
    throw new InputError({ file: theCase.file, key: "mesh", message });
  }
  const own = partOf(theCase, mesh, context);
  const { part } = own;
  const plan = planSolver(theCase, mesh, mesh.dimension * part.whole.nodeCount + part.whole.pressureCount, context);
  const subdomain = subdomainOf(theCase, own, haloFor(...nodesInWhole(part)));
  const ownCase = count > 1 ? withStateNear(theCase, part.mesh) : theCase;
  return new Model(ownCase, subdomain, context, petscSolvers(plan, context));
}

/** The whole refined mesh, numbered as ranks do who have refined their own parts. */
export function onlyPart(theCase: Case, mesh: Mesh, reports: Reports): SettledPart {
  return refinedPart(theCase, mesh as DeferredMesh, Cut.ofAll(mesh), ALONE, reports);
}

/** A serial run whose checkpoints have that numbering. */
export function asOnePart(theCase: Case, mesh: Mesh, context: FlowContext): Model {
  const own = onlyPart(theCase, mesh, context);
  const nodes = nodesInWhole(own.part);
  const subdomain = subdomainOf(theCase, own, (kernel, layout) => ({
    ...serialHalo(kernel),
    ...new WholeVector(layout, ...nodes).asPermutation(),
  }));
  return new Model(theCase, subdomain, context, serialSolvers(theCase, context));
}

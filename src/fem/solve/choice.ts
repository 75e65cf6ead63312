// Which solver a run gets, and whether it fits in memory.
import type { Case } from "../../case/case.ts";
import { InputError } from "../../errors.ts";
import type { FlowContext } from "../../flow/flow.ts";
import { KernelFactors } from "../../kernel/fem.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { DirectSolver } from "./direct-solver.ts";
import { type EquationSolver, type SolverSetting, timed } from "./equation.ts";

export interface Choice {
  name: "direct" | "iterative";
  solver: EquationSolver;
  /** The memory of the whole run. */
  bytes: number;
}

/** From the number of cells alone, so that a run can be refused before anything is allocated. */
function roughUnknowns({ dimension, cellCount }: Mesh, degree: number): number {
  return (cellCount * (dimension * degree ** dimension + (degree - 1) ** dimension)) / (dimension === 2 ? 2 : 6);
}

function requireMemory(bytes: number, theCase: Case, { memoryLimit }: FlowContext): void {
  if (bytes <= memoryLimit) return;
  const gigabytes = (count: number): string => `${(count / 1e9).toPrecision(2)} GB`;
  throw new InputError({
    file: theCase.file,
    key: "mesh",
    message:
      `the run needs about ${gigabytes(bytes)} of memory, and ${gigabytes(memoryLimit)} are available. ` +
      "Use a coarser mesh or a lower degree.",
  });
}

/** The mesh, the numbering, the levels and the work vectors. */
const BYTES_FOR_AN_UNKNOWN = 400;

export function requireRoom(theCase: Case, mesh: Mesh, context: FlowContext): void {
  const matrixBytes = (mesh.dimension === 2 ? 500 : 1500) * (theCase.degree - 1);
  requireMemory(roughUnknowns(mesh, theCase.degree) * (BYTES_FOR_AN_UNKNOWN + matrixBytes), theCase, context);
}

export function chooseSolver(setting: SolverSetting, theCase: Case, context: FlowContext): Choice {
  const factors = timed(setting.work, "ordering", () => new KernelFactors(setting.system));
  const bytes = setting.space.size * BYTES_FOR_AN_UNKNOWN + factors.bytes(false);
  requireMemory(bytes, theCase, context);
  return { name: "direct", solver: new DirectSolver(setting, factors), bytes };
}

import { InputError } from "../../errors.ts";
import { KernelFactors } from "../../kernel/fem.ts";
import type { Solvers } from "../solve/choice.ts";
import { BYTES_FOR_AN_UNKNOWN, leastSolverBytes } from "../solve/costs.ts";
import { LuSolver } from "../solve/lu-solver.ts";
import { Newton } from "../solve/newton.ts";
import { timed } from "../solve/timed.ts";

/** LU solvers within `room` bytes, whose factors are added to `made`, so that adjoints can use them too. */
export function directSolvers(room: number, made: KernelFactors[]): Solvers {
  const require = (bytes: number): number => {
    if (bytes <= room) return bytes;
    const [needed, left] = [bytes, Math.max(0, room)].map((size) => Number((size / 1e9).toPrecision(2)));
    const message = `estimating the error on this mesh needs about ${needed} GB of memory, and ${left} GB are left. Start from a coarser mesh.`;
    throw new InputError({ key: "accuracy", message });
  };
  return {
    choose(setting) {
      const { size, dimension, degree } = setting.space;
      require(size * (BYTES_FOR_AN_UNKNOWN + leastSolverBytes("direct", dimension, degree)));
      const factors = timed(setting.work, "ordering", () => new KernelFactors(setting.system));
      made.push(factors);
      const addedBytes = factors.bytes("double");
      const bytes = require(size * BYTES_FOR_AN_UNKNOWN + addedBytes);
      return { name: "direct", solver: new Newton(setting, new LuSolver(setting, factors)), bytes, addedBytes };
    },
    definite: (system) => new KernelFactors(system),
  };
}

import { InputError } from "../errors.ts";
import type { Ranks } from "../kernel/ranks.ts";
import { ranksOf } from "../node/backends.ts";
import type { CaseFlags } from "./flags.ts";
import { LAUNCH } from "./launch.ts";
import { mute } from "./terminal.ts";

/** Joins any other ranks. From then on only the first prints. */
export async function joinRanks(backend?: CaseFlags["backend"]): Promise<Ranks> {
  const { rank, count } = LAUNCH;
  try {
    if (backend !== "petsc" && count > 1) {
      throw new InputError(`Only one back end can share a run among ${count} ranks. Add --backend petsc.`);
    }
    const ranks = await ranksOf(backend);
    if (ranks.count < count) {
      throw new InputError("The petsc back end was built with another MPI than this mpirun's. Build it again.");
    }
    if (ranks.rank > 0) mute();
    return ranks;
  } catch (error) {
    // The first rank says why. Were another to fail sooner, mpirun would kill the first before it had.
    if (rank > 0) process.exit(0);
    throw error;
  }
}

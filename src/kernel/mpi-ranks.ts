// Ranks by MPI's reductions.
//
// Each joint call starts with the same small sum, a meeting. A rank that has failed goes to the next meeting whatever
// it is for, and there all learn of the error. So no rank waits inside PETSc for one that will not come.
import { InputError, Interrupted, type Problem, SolverError } from "../errors.ts";
import type { Doubles, Kernel } from "./kernel.ts";
import type { Ranks } from "./ranks.ts";

/** A meeting sums the failures, a code of its purpose and that code's square, and then a few values. */
const HEADER = 3;
const CARRIED = 5;

interface Failure {
  name: string;
  message: string;
  stack?: string;
  problems?: readonly Problem[];
}

const EXITING = "exiting";

function describe(error: unknown): Failure {
  if (!(error instanceof Error)) return { name: "Error", message: String(error) };
  const { name, message, stack } = error;
  return { name, message, stack, problems: error instanceof InputError ? error.problems : undefined };
}

function revive({ name, message, stack, problems }: Failure): Error {
  if (problems) return new InputError(problems);
  if (name === "Interrupted") return new Interrupted(message);
  if (name === "SolverError" || name === EXITING) return new SolverError(message);
  return Object.assign(new Error(message), { name, stack });
}

function codeOf(purpose: string): number {
  let code = 0;
  for (let i = 0; i < purpose.length; i++) code = (31 * code + purpose.charCodeAt(i)) % 997;
  return code;
}

export class MpiRanks implements Ranks {
  readonly rank: number;
  readonly count: number;
  readonly onThisMachine: number;
  private readonly slots: Doubles;
  /** The error that all ranks are throwing. */
  private shared?: { error: unknown };

  /** Starts MPI and PETSc, which a process can do only once. The kernel serves nothing else. */
  constructor(private readonly kernel: Kernel) {
    kernel.call("petscStart");
    this.rank = kernel.call("ranksThis");
    this.count = kernel.call("ranksCount");
    this.onThisMachine = kernel.call("ranksOnThisMachine");
    this.slots = kernel.doubles(HEADER + CARRIED);
  }

  /** Waits for the others, and throws if one has failed. Returns the sums of a few values. */
  allReduce(purpose: string, values: ArrayLike<number> = []): Float64Array {
    const code = codeOf(purpose);
    const [failures, codes, squares] = this.addUp([0, code, code ** 2], values);
    if (failures > 0) throw this.agreeOn(this.exchange<Failure | null>(null));
    if (codes ** 2 === this.count * squares) return this.slots.view.subarray(HEADER, HEADER + values.length);
    this.shared = { error: new Error("The ranks are out of step: each must make the same calls in the same order.") };
    throw this.shared.error;
  }

  /** For work after a meeting. The others are then inside MPI, where no error reaches them, so all must be ended. */
  inCollective<Result>(task: () => Result): Result {
    try {
      return task();
    } catch (error) {
      // The kernel throws a SolverError only when it is out of memory, and JavaScript a RangeError.
      if (this.count === 1 || !(error instanceof SolverError || error instanceof RangeError)) throw error;
      console.error(`error: Rank ${this.rank}: ${error.message}`);
      this.kernel.call("ranksAbort");
      throw error;
    }
  }

  sum(value: number): number {
    return this.allReduce("sum", [value])[0];
  }

  sums<Values extends number[] | Float64Array>(values: Values): Values {
    const purpose = `sums of ${values.length}`;
    if (values.length <= CARRIED) return Object.assign(values, this.allReduce(purpose, values));
    this.allReduce(purpose);
    this.inCollective(() => {
      const many = this.kernel.doubles(values);
      this.kernel.call("ranksSum", many);
      Object.assign(values, many.view);
      this.kernel.release(many);
    });
    return values;
  }

  max(value: number): number {
    this.allReduce("max");
    return this.kernel.call("ranksMax", value);
  }

  any(holds: boolean): boolean {
    return this.allReduce("any", [Number(holds)])[0] > 0;
  }

  all<Value>(value: Value): Value[] {
    this.allReduce("all");
    return this.exchange(value);
  }

  gather<Values extends Int32Array | Float64Array>(values: Values): Values[] {
    this.allReduce("gather");
    return this.gatherArrays(values, false);
  }

  share<Values extends Int32Array | Float64Array>(values: Values): Values[] {
    this.allReduce("share");
    return this.gatherArrays(values, true);
  }

  collective<Result>(task: () => Result): Result {
    try {
      const result = task();
      this.allReduce("collective");
      return result;
    } catch (error) {
      throw this.broadcastFailure(error);
    }
  }

  async collectiveAsync<Result>(task: () => Promise<Result>): Promise<Result> {
    try {
      const result = await task();
      this.allReduce("collective");
      return result;
    } catch (error) {
      throw this.broadcastFailure(error);
    }
  }

  /** As the process ends. Until all are ending, whatever the others try together fails. */
  leave(): void {
    const exit = { name: EXITING, message: `Rank ${this.rank} has ended before the others.` };
    while (!this.report(exit).every((failure) => failure?.name === EXITING));
    this.kernel.call("petscStop");
  }

  private broadcastFailure(error: unknown): unknown {
    return this.shared && this.shared.error === error ? error : this.agreeOn(this.report(describe(error)), error);
  }

  private report(failure: Failure): (Failure | null)[] {
    this.addUp([1, 0, 0], []);
    return this.exchange<Failure | null>(failure);
  }

  /** The error of the lowest rank that has one. */
  private agreeOn(failures: (Failure | null)[], own?: unknown): unknown {
    const first = failures.findIndex(Boolean);
    this.shared = { error: first === this.rank ? own : revive(failures[first] as Failure) };
    return this.shared.error;
  }

  private addUp(header: number[], values: ArrayLike<number>): Float64Array {
    const { view } = this.slots;
    view.fill(0).set(header);
    view.set(values, HEADER);
    this.kernel.call("ranksSum", this.slots);
    return view;
  }

  private exchange<Value>(value: Value): Value[] {
    const bytes = new TextEncoder().encode(JSON.stringify(value));
    const padded = new Uint8Array(4 * Math.ceil(bytes.length / 4)).fill(" ".charCodeAt(0));
    padded.set(bytes);
    const pieces = this.gatherWords(new Int32Array(padded.buffer), true);
    return pieces.map((piece) => JSON.parse(new TextDecoder().decode(piece)));
  }

  private gatherArrays<Values extends Int32Array | Float64Array>(values: Values, onEveryRank: boolean): Values[] {
    const words = new Int32Array(values.buffer, values.byteOffset, values.byteLength / 4);
    const pieces = this.inCollective(() => this.gatherWords(words, onEveryRank));
    return (values instanceof Int32Array ? pieces : pieces.map(({ buffer }) => new Float64Array(buffer))) as Values[];
  }

  private gatherWords(words: Int32Array, onEveryRank: boolean): Int32Array[] {
    const { kernel } = this;
    const lengths = kernel.doubles(this.count);
    lengths.view[this.rank] = words.length;
    kernel.call("ranksSum", lengths);
    const counts = Int32Array.from(lengths.view);
    const wanted = onEveryRank || this.rank === 0 ? Array.from(counts) : [];
    const all = kernel.integers(wanted.reduce((sum, count) => sum + count, 0));
    kernel.withCopies([words, counts], (...copies) => kernel.call("ranksGather", ...copies, all, onEveryRank));
    let end = 0;
    const pieces = wanted.map((count) => {
      end += count;
      return all.view.slice(end - count, end);
    });
    kernel.release(lengths, all);
    return pieces;
  }
}

import type { Model } from "../fem/model.ts";
import type { Choice } from "../fem/solve/choice.ts";
import { DirectSolver } from "../fem/solve/direct-solver.ts";
import type { SolverSetting } from "../fem/solve/equation.ts";
import { WithFallback } from "../fem/solve/fallback.ts";
import type { Numbering } from "../fem/space/numbering.ts";
import type { DefiniteSolver, Subdomain } from "../fem/subdomain.ts";
import type { KernelSystem } from "../kernel/fem.ts";
import type { Doubles } from "../kernel/kernel.ts";
import { Halo, type PetscKernel, PetscKrylov, PetscSolver } from "../kernel/petsc.ts";
import { FieldSplitSolver } from "./field-split-solver.ts";
import type { SolverPlan } from "./plan.ts";

interface Share extends Pick<Subdomain, "boundaries" | "closed"> {
  dimension: number;
  /** `originals` are the nodes' numbers in a serial run. */
  velocity: Numbering & { originals: Int32Array };
  pressure: Numbering & { originals: Int32Array };
  whole: Subdomain["whole"] & { pressures: number };
}

/** Each unknown's place in the vector of a serial run. */
function serialNumbers({ dimension, velocity, pressure, whole }: Share): Int32Array {
  const start = dimension * velocity.count;
  return new Int32Array(start + pressure.count).map((_, i) =>
    i < start
      ? dimension * velocity.originals[Math.floor(i / dimension)] + (i % dimension)
      : whole.unknowns - whole.pressures + pressure.originals[i - start],
  );
}

export class PetscSubdomain implements Subdomain {
  readonly boundaries: Share["boundaries"];
  readonly velocity: Numbering;
  readonly pressure: Numbering;
  readonly closed: Int32Array;
  readonly whole: Share["whole"];
  private readonly dimension: number;
  private readonly numbers: Int32Array;
  private readonly halo: Halo;
  /** The sites that other ranks have too, by the serial number of their first unknown. */
  private readonly sharedSites = new Map<number, number>();

  constructor(
    private readonly kernel: PetscKernel,
    private readonly plan: SolverPlan,
    share: Share,
  ) {
    ({ boundaries: this.boundaries, velocity: this.velocity, pressure: this.pressure } = share);
    ({ closed: this.closed, whole: this.whole, dimension: this.dimension } = share);
    this.numbers = serialNumbers(share);
    this.halo = new Halo(kernel, this.numbers, this.whole.unknowns);
    const copies = kernel.doubles(this.numbers.length);
    copies.view.fill(1);
    this.halo.addUp(copies);
    for (let site = 0; site < this.velocity.count + this.pressure.count; site++) {
      if (copies.view[this.unknownOf(site)] > 1) this.sharedSites.set(this.numbers[this.unknownOf(site)], site);
    }
    kernel.release(copies);
  }

  owns(node: number): boolean {
    return this.halo.owns(this.unknownOf(node));
  }

  merge<Value>(bySite: Map<number, Value>, join = (_: Value, last: Value): Value => last): void {
    const named = [...bySite].map(([site, value]) => [this.numbers[this.unknownOf(site)], value] as const);
    const joined = new Set<number>();
    for (const [number, value] of this.kernel.ranks.all(named.filter(([own]) => this.sharedSites.has(own))).flat()) {
      const site = this.sharedSites.get(number);
      if (site === undefined) continue;
      bySite.set(site, joined.has(site) ? join(bySite.get(site) as Value, value) : value);
      joined.add(site);
    }
  }

  addUp(vector: Doubles): void {
    this.halo.addUp(vector);
  }

  unify(vector: Doubles): void {
    this.halo.unify(vector);
  }

  collect(values: Float64Array): Float64Array {
    const size = this.numbers.length;
    const first = this.halo.collect(values.subarray(0, size));
    if (values.length === size) return first;
    const second = this.halo.collect(values.subarray(this.pressure.count)).subarray(-this.whole.pressures);
    const both = new Float64Array(first.length + second.length);
    both.set(first);
    both.set(second, first.length);
    return both;
  }

  select(whole: Float64Array): Float64Array {
    const { numbers, pressure } = this;
    const values = new Float64Array(numbers.length + (whole.length > this.whole.unknowns ? pressure.count : 0));
    return values.map(
      (_, i) => whole[i < numbers.length ? numbers[i] : numbers[i - pressure.count] + this.whole.pressures],
    );
  }

  chooseSolver(setting: SolverSetting, { constraints, context }: Model): Choice {
    const { name, bytes, entries, flops, directFits } = this.plan;
    const direct = (): DirectSolver =>
      new DirectSolver(
        setting,
        Object.assign(new PetscSolver(setting.system, this.halo, "direct"), { entries, flops }),
      );
    if (name === "direct") return { name, bytes, solver: direct() };
    const iterative = new FieldSplitSolver(setting, new PetscKrylov(setting.system, this.halo), constraints);
    const solver = new WithFallback(this.kernel, setting.space.size, iterative, () => {
      if (directFits) context.note("The iterative solver stalled, so the direct one takes over.");
      return directFits ? direct() : undefined;
    });
    return { name, bytes, solver };
  }

  definiteSolver(system: KernelSystem): DefiniteSolver {
    return new PetscSolver(system, this.halo, this.plan.name === "direct" ? "direct" : "definite");
  }

  private unknownOf(site: number): number {
    const { dimension, velocity } = this;
    return site < velocity.count ? dimension * site : (dimension - 1) * velocity.count + site;
  }
}

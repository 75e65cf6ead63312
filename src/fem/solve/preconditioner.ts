import type { Form, Operator } from "../../kernel/fem.ts";
import type { Doubles } from "../../kernel/kernel.ts";
import { KernelPreconditioner, type Recipe } from "../../kernel/krylov.ts";
import type { Snapshot } from "../../time/snapshot.ts";
import type { TaylorHood } from "../space/taylor-hood.ts";
import { type SolverSetting, timed } from "./equation.ts";

/** The boosts of the diagonal that are tried in turn, until the incomplete factors are stable. */
const BOOSTS = [0, 0.01, 0.025, 0.06, 0.15, 0.4, 1];
/** The coarse level pays once a step diffuses momentum over more node spacings than the root of this. */
const DIFFUSION_NUMBER = 10;

/** The distance between nodes that a tenth of them fall below. */
function fineSpacing({ velocityMass, dimension }: TaylorHood): number {
  const masses = velocityMass.view;
  const sample = Float64Array.from({ length: 1000 }, (_, i) => masses[Math.floor((i * masses.length) / 1000)]);
  return sample.sort()[100] ** (1 / dimension);
}

interface Prepared extends Recipe {
  form: Form;
  speed: number;
}

/** The kernel's block preconditioner, with the choice of its recipe and all that a resumed run remakes it from. */
export class Preconditioner {
  readonly inKernel: KernelPreconditioner;
  prepared?: Prepared;
  /** Whether there is memory for the coarse level. */
  mayUseTwoLevels = true;
  private readonly wind: Doubles;
  private readonly spacing: number;

  constructor(private readonly setting: SolverSetting) {
    const { space, system, work } = setting;
    const barycentric = Float64Array.from(space.velocityBasis.nodes.flat(), (steps) => steps / space.degree);
    this.inKernel = timed(work, "ordering", () => new KernelPreconditioner(system, barycentric, setting.openNodes()));
    this.wind = space.kernel.doubles(space.size);
    this.spacing = fineSpacing(space);
  }

  wantsTwoLevels({ shift = 0, viscosity = 0 }: Form): boolean {
    return viscosity > DIFFUSION_NUMBER * shift * this.spacing ** 2;
  }

  /** The distance of a wind from the prepared one. */
  drift(wind: Doubles): number {
    return this.setting.space.norm([1, -1], [wind, this.wind]);
  }

  /** False if no recipe is stable. */
  renew({ form, wind }: Operator): boolean {
    const { space, speed, work } = this.setting;
    space.kernel.combine(this.wind, wind ? [1] : [], wind ? [wind] : []);
    const twoLevels = this.mayUseTwoLevels && this.wantsTwoLevels(form);
    const first = Math.max(0, BOOSTS.indexOf(this.prepared?.boost ?? 0) - 1);
    work.factorizations++;
    return BOOSTS.slice(first).some((boost) => this.prepare({ form, speed: speed(), boost, twoLevels }));
  }

  save(): Snapshot | undefined {
    const { prepared } = this;
    return prepared && { ...prepared, form: { ...prepared.form }, wind: this.setting.space.export(this.wind) };
  }

  restore({ wind, ...prepared }: Snapshot): void {
    this.setting.space.import(this.wind, wind as Float64Array);
    this.prepare(prepared as unknown as Prepared);
  }

  release(): void {
    this.setting.space.kernel.release(this.inKernel, this.wind);
  }

  private prepare(prepared: Prepared): boolean {
    const operator = { form: prepared.form, wind: this.wind };
    const isStable = timed(this.setting.work, "factorizations", () => this.inKernel.prepare(operator, prepared));
    this.prepared = isStable ? prepared : undefined;
    return isStable;
  }
}

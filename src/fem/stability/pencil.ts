import { InputError } from "../../errors.ts";
import { KernelComplexFactors } from "../../kernel/complex-factors.ts";
import { KernelFactors } from "../../kernel/fem.ts";
import type { Form } from "../../kernel/form.ts";
import type { Doubles } from "../../kernel/kernel.ts";
import { requireLinearizable, wholeJacobian, wholeSystem } from "../linearization.ts";
import type { Model } from "../model.ts";
import { timed } from "../solve/timed.ts";

export interface Complex {
  re: number;
  im: number;
}

/** A solve is corrected by its defect unless the first one with the same factors was this accurate. */
const SOLVE_ERROR = 1e-11;
/** Complex factors with their matrix, in units of the real ones. */
const COMPLEX_BYTES = 4;

/**
 * The flow linearised about a steady state: M dx/dt = −J x. With A = −M⁻¹J on the fields without divergence, this
 * applies (pole − A)⁻¹ = (J + pole · M)⁻¹ M.
 */
export class Pencil {
  /** Whether the memory allows a pole off the real axis. */
  readonly takesComplexPoles: boolean;
  private readonly real: KernelFactors;
  private complex?: KernelComplexFactors;
  private state?: Doubles;
  private rate = 1;
  private pole: Complex = { re: 0, im: 0 };
  private needsCorrection?: boolean;
  /** By shift, since making one evaluates the coefficients anew. */
  private readonly forms = new Map<number, Form>();
  private readonly scratch: Doubles[];

  /** `otherBytes` is the memory that the run needs besides. */
  constructor(
    private readonly model: Model,
    otherBytes: number,
  ) {
    const { space, context, theCase } = model;
    requireLinearizable(model, "stability");
    this.real = timed(model.work, "ordering", () => new KernelFactors(wholeSystem(model)));
    const bytes = this.real.bytes("double");
    if (otherBytes + bytes > context.memoryLimit) {
      const [needed, available] = [otherBytes + bytes, context.memoryLimit].map((size) => (size / 1e9).toPrecision(2));
      const message = `the analysis needs about ${needed} GB of memory, and ${available} GB are available. Use a coarser mesh or a lower degree.`;
      throw new InputError({ file: theCase.file, line: theCase.lineOf("stability"), key: "stability", message });
    }
    this.takesComplexPoles = otherBytes + (1 + COMPLEX_BYTES) * bytes <= context.memoryLimit;
    this.scratch = [0, 1, 2, 3].map(() => space.kernel.doubles(space.size));
  }

  /** `rate` is a typical one of the flow. */
  linearizeAbout(state: Doubles, rate: number): void {
    this.state = state;
    this.rate = rate;
  }

  factor(pole: Complex): void {
    const { real, model } = this;
    this.pole = pole;
    this.needsCorrection = undefined;
    model.work.factorizations++;
    timed(model.work, "factorizations", () => {
      if (pole.im === 0) {
        real.assemble(this.shifted(pole.re));
        real.factor("double");
        return;
      }
      this.complex ??= new KernelComplexFactors(model.space.cells, real);
      this.complex.factor(this.shifted(pole.re), this.shifted(pole.re + pole.im));
    });
  }

  /** parts = (pole − A)⁻¹ vector: the real part, and for a complex pole the imaginary one. */
  resolve(vector: Doubles, parts: readonly Doubles[]): void {
    const { space } = this.model;
    const { kernel, cells } = space;
    const { re, im } = this.pole;
    const defects = this.scratch.slice(0, parts.length);
    for (const part of [...parts, ...defects]) kernel.combine(part, [], []);
    this.addMass(defects[0], -1, vector);
    kernel.combine(parts[0], [1], [defects[0]]);
    this.correct(parts);
    if (this.needsCorrection === false) return;

    for (const [i, part] of parts.entries()) {
      cells.addTangent(defects[i], this.shifted(re), part);
      if (im !== 0) this.addMass(defects[1 - i], i === 0 ? im : -im, part);
    }
    this.correct(defects);
    this.needsCorrection ??= space.norm([1], [defects[0]]) > SOLVE_ERROR * space.norm([1], [parts[0]]);
    for (const [i, part] of parts.entries()) kernel.combine(part, [1, 1], [part, defects[i]]);
  }

  release(): void {
    this.model.space.kernel.release(this.complex, this.real, ...this.scratch);
  }

  private correct([real, imaginary]: readonly Doubles[]): void {
    const { work } = this.model;
    work.solves++;
    timed(work, "solves", () => (imaginary ? this.complex?.correct(real, imaginary) : this.real.correct(real, real)));
  }

  /** J + shift · M. */
  private shifted(shift: number): Form {
    const known = this.forms.get(shift);
    if (known) return known;
    const jacobian = wholeJacobian(this.model, this.state as Doubles, shift);
    // With its weight frozen for every shift, upwinding is linear in the shift.
    const terms = jacobian.terms.map((term) =>
      term.name === "streamlineUpwinding" ? { ...term, arguments: term.arguments.with(-1, 1) } : term,
    );
    const form = { ...jacobian, terms };
    this.forms.set(shift, form);
    return form;
  }

  /** out += factor · M vector. As a difference of two Jacobians, M has every term that holds a time derivative. */
  private addMass(out: Doubles, factor: number, vector: Doubles): void {
    const { kernel, cells } = this.model.space;
    const shift = 1e6 * this.rate;
    const products = this.scratch.slice(2);
    for (const [i, product] of products.entries()) {
      kernel.combine(product, [], []);
      cells.addTangent(product, this.shifted((i + 1) * shift), vector);
    }
    kernel.combine(out, [1, -factor / shift, factor / shift], [out, ...products]);
  }
}

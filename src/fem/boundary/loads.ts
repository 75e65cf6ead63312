import type { Condition, Field } from "../../case/case.ts";
import type { Doubles } from "../../kernel/kernel.ts";
import type { ForceSample } from "../../time/bdf.ts";
import { facetQuadrature } from "../space/facets.ts";
import { Sampler } from "../space/sampler.ts";
import type { TaylorHood } from "../space/taylor-hood.ts";
import type { BoundaryPart } from "./parts.ts";

type Open = Extract<Condition, { kind: "open" }>;

/** traction − pressure · n at a point, for a normal of any length, which scales it. */
export function givenTraction(
  { traction, pressure }: Open,
  position: Float64Array,
  normal: number[],
  t: number,
): number[] {
  const out = new Float64Array(1);
  const value = (field?: Field): number => {
    field?.fill(out, position.subarray(0, normal.length), normal.length, t);
    return field ? out[0] : 0;
  };
  const [area, p] = [Math.hypot(...normal), value(pressure)];
  return normal.map((component, c) => area * value(traction?.[c]) - p * component);
}

/** The right-hand side: the body force, and the tractions on open boundaries. */
export class Loads {
  /** (f, v), if there is a force. */
  readonly body?: Doubles;
  /** With the tractions too, if there is any load. */
  readonly total?: Doubles;
  readonly usesTime: boolean;
  /** The largest mean acceleration that the loads could cause, so far. */
  largestAcceleration = 0;
  private readonly pushed: { condition: Open; facets: Int32Array }[];
  private readonly integrate: ReturnType<typeof facetQuadrature>;
  private quadrature?: { positions: Float64Array; values: Doubles };
  private evaluated = false;

  constructor(
    private readonly space: TaylorHood,
    private readonly force: Field[] | undefined,
    parts: readonly BoundaryPart[],
  ) {
    this.pushed = parts.flatMap(({ entry: { condition }, facets }) =>
      condition.kind === "open" && (condition.traction || condition.pressure) ? [{ condition, facets }] : [],
    );
    this.integrate = facetQuadrature(space);
    this.body = force && space.kernel.doubles(space.size);
    this.total = this.pushed.length > 0 ? space.kernel.doubles(space.size) : this.body;
    const onBoundary = this.pushed.flatMap(({ condition }) => [...(condition.traction ?? []), condition.pressure]);
    this.usesTime = [...(force ?? []), ...onBoundary].some((field) => field?.usesTime);
  }

  evaluate(time: number, samples: readonly ForceSample[] = [{ time, weight: 1 }]): void {
    const { space, body, total, force } = this;
    if (!total || (this.evaluated && !this.usesTime)) return;
    if (body && force && (!this.evaluated || force.some((component) => component.usesTime))) {
      this.integrateForce(body, force, samples);
    }
    if (total !== body) {
      space.kernel.combine(total, body ? [1] : [], body ? [body] : []);
      this.addTractions(total.view, time);
    }
    let sum = 0;
    for (const entry of total.view) sum += Math.abs(entry);
    this.largestAcceleration = Math.max(this.largestAcceleration, space.kernel.ranks.sum(sum) / space.volume);
    this.evaluated = true;
  }

  private integrateForce(out: Doubles, force: Field[], samples: readonly ForceSample[]): void {
    const { kernel, cells, dimension } = this.space;
    this.quadrature ??= this.quadraturePoints();
    const { positions, values } = this.quadrature;
    out.view.fill(0);
    for (const { time, weight } of samples) {
      for (let c = 0; c < dimension; c++) force[c].fill(values.view, positions, dimension, time, c, dimension);
      if (weight !== 1) kernel.combine(values, [weight], [values]);
      cells.addLoad(out, values);
    }
    if (force.some((component) => component.usesTime)) return;
    kernel.release(values);
    this.quadrature = undefined;
  }

  private quadraturePoints(): { positions: Float64Array; values: Doubles } {
    const { space } = this;
    const sampler = new Sampler(space, space.rule.points);
    const perCell = space.rule.points.length * space.dimension;
    const positions = new Float64Array(space.mesh.cellCount * perCell);
    for (let cell = 0; cell < space.mesh.cellCount; cell++) sampler.writePositions(cell, positions, cell * perCell);
    return { positions, values: space.kernel.doubles(positions.length) };
  }

  private addTractions(out: Float64Array, time: number): void {
    const { space } = this;
    for (const { condition, facets } of this.pushed) {
      this.integrate(facets, (sampler, normal, locals) => {
        const traction = givenTraction(condition, sampler.position, normal, time);
        for (const local of locals) {
          const first = space.nodeOf(sampler.cell, local) * space.dimension;
          for (let c = 0; c < space.dimension; c++) out[first + c] += sampler.basis(local) * traction[c];
        }
      });
    }
  }
}

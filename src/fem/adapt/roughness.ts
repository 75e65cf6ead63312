// Indicators from the highest polynomial degree of fields, which need no second solution.
import { cellMeasure } from "../../mesh/geometry/measures.ts";
import type { Model } from "../model.ts";
import { surplusNorms } from "./hierarchy.ts";

/** How much of a solution each cell holds in its highest degree, for the velocity and each scalar. */
export class Roughness {
  private readonly fields: { surplus: Float64Array; stiffness: Float64Array; squaredSize: number }[];

  constructor(
    private readonly model: Model,
    solution: Float64Array,
  ) {
    const { space, theCase, transport } = model;
    const { mesh, dimension, degree, layout, geometry } = space;
    this.fields = [layout.velocity, ...layout.scalars].map((field) => {
      const scalar = space.scalars.indexOf(field);
      const diffusivity = transport?.scalars?.diffusivities[scalar] ?? theCase.viscosity;
      // The size of a cell's matrix, from diffusion and convection.
      const stiffness = new Float64Array(mesh.cellCount).map((_, cell) => {
        const volume = cellMeasure(mesh, cell);
        const spacing = volume ** (1 / dimension) / degree;
        let [speed, weight] = [0, 0];
        for (let corner = 0; corner <= dimension; corner++) {
          const [first, vertex] = [space.nodeOf(cell, corner) * dimension, mesh.cells[cell * (dimension + 1) + corner]];
          speed = Math.max(
            speed,
            Math.hypot(solution[first], solution[first + 1], dimension > 2 ? solution[first + 2] : 0),
          );
          weight += geometry.weightAt([0, mesh.nodes[vertex * dimension + 1]]) / (dimension + 1);
        }
        return (weight * volume * (diffusivity + (speed * spacing) / 4)) / spacing ** 2;
      });
      const values = solution.subarray(field.offset, field.end);
      const range = values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
      const size = scalar < 0 ? Math.max(range, model.speed) : range;
      return { surplus: surplusNorms(space, field, solution), stiffness, squaredSize: diffusivity * size ** 2 };
    });
  }

  /** Each cell's part of the squared error in the energy norm, with every field relative to its own range. */
  energy(): Float64Array {
    const out = new Float64Array(this.model.space.mesh.cellCount);
    for (const { surplus, stiffness, squaredSize } of this.fields) {
      if (squaredSize > 0)
        for (const [cell, own] of surplus.entries()) out[cell] += (stiffness[cell] * own ** 2) / squaredSize;
    }
    return out;
  }

  /** A bound on each cell's part of a(error, adjoint's error), which is the error of the adjoint's monitor. */
  weightedBy(adjoint: Float64Array): Float64Array {
    const { space } = this.model;
    const out = new Float64Array(space.mesh.cellCount);
    for (const [j, field] of [space.layout.velocity, ...space.layout.scalars].entries()) {
      const { surplus, stiffness } = this.fields[j];
      for (const [cell, weight] of surplusNorms(space, field, adjoint).entries())
        out[cell] += stiffness[cell] * surplus[cell] * weight;
    }
    return out;
  }
}

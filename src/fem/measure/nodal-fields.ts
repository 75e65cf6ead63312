import type { MeshFields } from "../../flow/fields.ts";
import type { FieldOptions } from "../../flow/flow.ts";
import type { NumberedFacets } from "../../mesh/boundaries/numbers.ts";
import { type Numbering, nodesOnSide, numberNodes } from "../space/numbering.ts";
import { nodePositions, Sampler } from "../space/sampler.ts";
import { nodePoints } from "../space/tables.ts";
import type { TaylorHood } from "../space/taylor-hood.ts";
import type { State } from "./state.ts";

/** Copies a solution to the nodes. The vorticity jumps between cells, and is their mean by volume. */
export class NodalFields {
  /** Without the periodic identifications, so that each node has one position. */
  readonly points: Numbering;
  private readonly positions: Float64Array;
  /** For each point, its entry in `points.cellNodes` in one of its cells. */
  private readonly entries: Int32Array;
  /** For each point, its velocity node. */
  private readonly nodes: Int32Array;
  /** [node of the velocity's basis][pressure's basis function] */
  private readonly pressureWeights: Float64Array;
  private sampler?: Sampler;

  constructor(private readonly space: TaylorHood) {
    const { velocityBasis, pressureBasis } = space;
    this.points = space.periodic.length > 0 ? numberNodes(space.mesh, velocityBasis, []) : space.velocity;
    this.positions = nodePositions(space, this.points);
    this.entries = new Int32Array(this.points.count);
    for (let entry = 0; entry < this.points.cellNodes.length; entry++)
      this.entries[this.points.cellNodes[entry]] = entry;
    this.nodes = this.entries.map((entry) => space.velocity.cellNodes[entry]);
    this.pressureWeights = Float64Array.from(nodePoints(velocityBasis).flatMap((point) => pressureBasis.values(point)));
  }

  of(state: State, wanted: FieldOptions = { vorticity: true }): MeshFields {
    const { space, points } = this;
    const velocity = this.atPoints(state.solution.view, space.dimension);
    const pressure = this.pressure(state, velocity);
    const { dimension, degree, swirl, layout } = space;
    const curl = wanted.vorticity ? this.vorticity(state) : undefined;
    const scalars = layout.scalars.map(({ name, offset }) => [name, this.atPoints(state.solution.view, 1, offset)]);
    return {
      kind: "mesh",
      time: state.time,
      dimension,
      degree,
      points: wanted.readsOnly ? this.positions : this.positions.slice(),
      cells: wanted.readsOnly ? points.cellNodes : points.cellNodes.slice(),
      velocity,
      pressure,
      vorticity: !curl
        ? new Float64Array(0)
        : swirl
          ? this.atPoints(curl, 1, 2, 3)
          : this.atPoints(curl, dimension === 2 ? 1 : 3),
      ...(space.geometry.isAxisymmetric && { axisymmetric: { swirl: swirl !== undefined } }),
      ...(swirl && curl && { meridionalVorticity: this.atPoints(curl, 2, 0, 3) }),
      ...(scalars.length > 0 && { scalars: Object.fromEntries(scalars) }),
    };
  }

  /** For each point, the highest number among its facets. A facet has that of the last group that holds it. */
  boundaryNumbers(groups: readonly NumberedFacets[]): Int32Array {
    const { space } = this;
    const ofFacets = new Map(
      groups.flatMap(({ number, facets }) => Array.from(facets, (facet) => [facet, number] as const)),
    );
    const locals = Array.from({ length: space.dimension + 1 }, (_, side) => nodesOnSide(space.velocityBasis, side));
    const [ofPoints, ofNodes] = [new Int32Array(this.points.count), new Map<number, number>()];
    for (const [facet, number] of ofFacets) {
      for (const local of locals[facet & 3]) {
        const point = this.points.cellNodes[(facet >> 2) * space.velocityBasis.size + local];
        ofPoints[point] = Math.max(ofPoints[point], number);
        ofNodes.set(space.nodeOf(facet >> 2, local), ofPoints[point]);
      }
    }
    if (space.periodic.length > 0) return ofPoints;
    space.halo.merge(ofNodes, Math.max);
    return ofPoints.map((_, node) => ofNodes.get(node) ?? 0);
  }

  /** Takes `width` values for each velocity node, from `values[offset + node * stride]` on. */
  atPoints(values: Float64Array, width: number, offset = 0, stride = width): Float64Array {
    const { nodes } = this;
    const copied = new Float64Array(nodes.length * width);
    for (let c = 0; c < width; c++)
      for (let point = 0; point < nodes.length; point++)
        copied[point * width + c] = values[offset + nodes[point] * stride + c];
    return copied;
  }

  private pressure(state: State, velocity: Float64Array): Float64Array {
    const { space, nodes, positions } = this;
    const { dimension, swirl } = space;
    const solution = state.solution.view;
    const pressure = this.interpolatePressure(solution.subarray(space.layout.pressure.offset));
    if (state.hasTruePressure) return pressure;
    const sample = { velocity: new Float64Array(3), pressure: 0 };
    const position = new Float64Array(3);
    for (let point = 0; point < nodes.length; point++) {
      sample.pressure = pressure[point];
      for (let c = 0; c < dimension; c++) {
        sample.velocity[c] = velocity[point * dimension + c];
        position[c] = positions[point * dimension + c];
      }
      if (swirl) sample.velocity[2] = solution[swirl.offset + nodes[point]];
      pressure[point] = state.pressure(sample, position);
    }
    return pressure;
  }

  private interpolatePressure(nodal: Float64Array): Float64Array {
    const { space, entries, pressureWeights } = this;
    const { cellNodes } = space.pressure;
    const [perCell, size] = [space.velocityBasis.size, space.pressureBasis.size];
    const pressure = new Float64Array(entries.length);
    for (let point = 0; point < entries.length; point++) {
      const local = entries[point] % perCell;
      const first = ((entries[point] - local) / perCell) * size;
      let sum = 0;
      for (let i = 0; i < size; i++) sum += pressureWeights[local * size + i] * nodal[cellNodes[first + i]];
      pressure[point] = sum;
    }
    return pressure;
  }

  private vorticity(state: State): Float64Array {
    const { space } = this;
    this.sampler ??= Sampler.atNodes(space);
    const { sampler } = this;
    const spins = space.components === 2 ? 1 : 3;
    const solution = state.solution.view;
    const sums = new Float64Array(space.velocity.count * spins);
    const volumes = new Float64Array(space.velocity.count);
    for (let cell = 0, at = 0; cell < space.mesh.cellCount; cell++) {
      for (let local = 0; local < space.velocityBasis.size; local++, at++) {
        const { gradient } = sampler.moveTo(cell, local).sample(solution);
        const node = space.velocity.cellNodes[at];
        if (!(sampler.determinant > 0)) continue;
        volumes[node] += sampler.determinant;
        for (let c = 0; c < spins; c++) {
          const i = spins === 1 ? 0 : (c + 1) % 3;
          const j = (i + 1) % 3;
          sums[node * spins + c] += sampler.determinant * (gradient[3 * j + i] - gradient[3 * i + j]);
        }
      }
    }
    for (const nodal of [sums, volumes]) space.halo.addUpAtNodes(space.layout.velocity, nodal);
    return sums.map((sum, i) => sum / (volumes[Math.floor(i / spins)] || 1));
  }
}

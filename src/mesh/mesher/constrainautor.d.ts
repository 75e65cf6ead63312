// The package offers its source as its types, and that does not compile as an ES module. `#constrainautor` in
// package.json gives TypeScript this file in its place.
import type Delaunator from "delaunator";

export default class Constrainautor {
  constructor(del: Delaunator<Float64Array>, edges: [number, number][]);
  del: Delaunator<Float64Array>;
}

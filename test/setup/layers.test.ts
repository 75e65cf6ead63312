import { expect, test } from "vitest";
import { importFaults } from "../../scripts/lib/layers.ts";

test.each([
  ["fem/flow.ts", 'import { a } from "../mesh/mesh.ts"; a();'],
  ["time/bdf.ts", 'import type { A } from "../case/case.ts";'],
  ["cli/main.ts", 'import { a } from "node:fs"; import { b } from "../errors.ts"; a(b);'],
  ["mesh/mesher/refine.ts", 'import a from "delaunator"; import { b } from "../mesh.ts"; a(b);'],
])("%s may hold %s", (file, text) => {
  expect(importFaults(file, text)).toEqual([]);
});

test.each([
  ["case/read.ts", 'import type { A } from "../mesh/mesh.ts";', "mesh is not below case"],
  ["time/bdf.ts", 'import { a } from "../case/names.ts"; a();', "case is not below time"],
  ["fem/flow.ts", 'export * from "../fourier/flow.ts";', "fourier is not below fem"],
  ["web/index.ts", 'await import("../node/backends.ts");', "node is not below web"],
  ["run/run.ts", 'import "fs";', "run must run in a browser"],
  ["output/csv.ts", 'import type { A } from "node:fs";', "output must run in a browser"],
  ["run/run.ts", 'import "../../scripts/build.mjs";', "outside src"],
  ["extras/new.ts", "", "is in no layer"],
])("%s may not hold %s", (file, text, fault) => {
  expect(importFaults(file, text)).toEqual([expect.stringContaining(fault)]);
});

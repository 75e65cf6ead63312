// Under mpirun: runs the cases of a JSON file through the API, and prints what each gave.
import { readFileSync } from "node:fs";
import { createSimulation } from "../../dist/index.js";

const results = {};
for (const [name, theCase] of Object.entries(JSON.parse(readFileSync(process.argv[2], "utf8")))) {
  let simulation;
  try {
    simulation = await createSimulation(theCase, { backend: "petsc" });
    results[name] = await simulation.run();
    // Only a checkpoint tells how many refinements the ranks made in parts.
    const head = Buffer.from(simulation.checkpoint()).toString("latin1");
    results[name].refinedInParts = Number(/"refinedInParts",(\d+)/.exec(head)?.[1] ?? 0);
  } catch (error) {
    results[name] = { failure: error.message };
  } finally {
    simulation?.dispose();
  }
}
if (process.env.OMPI_COMM_WORLD_RANK === "0") console.log(JSON.stringify(results));

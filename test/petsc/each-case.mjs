// Under mpirun: runs the cases of a JSON file through the API, and prints what each gave.
import { readFileSync } from "node:fs";
import { createSimulation } from "../../dist/index.js";

const results = {};
for (const [name, theCase] of Object.entries(JSON.parse(readFileSync(process.argv[2], "utf8")))) {
  let simulation;
  try {
    simulation = await createSimulation(theCase, { backend: "petsc" });
    results[name] = await simulation.run();
  } catch (error) {
    results[name] = { failure: error.message };
  } finally {
    simulation?.dispose();
  }
}
if (process.env.OMPI_COMM_WORLD_RANK === "0") console.log(JSON.stringify(results));

// examples/cylinder-meshed.yaml against John (2004), on its own mesh and on a finer one.
import { fileURLToPath } from "node:url";
import { type Summary, simulate } from "../../src/index.ts";

const CASE = fileURLToPath(new URL("../../examples/cylinder-meshed.yaml", import.meta.url));

const MESHES: Record<string, string[]> = {
  "as given": [],
  finer: ["mesh.size=0.045", "mesh.holes[0].size=0.009", "mesh.growth=0.12"],
};

const QUANTITIES: { name: string; published: number; allowed: number; of(monitors: Summary["monitors"]): number }[] = [
  { name: "largest drag", published: 2.950921575, allowed: 0.003, of: ({ drag }) => drag.max },
  { name: "its time", published: 3.93625, allowed: 0.002, of: ({ drag }) => drag.maxAt },
  { name: "largest lift", published: 0.47795, allowed: 0.0005, of: ({ lift }) => lift.max },
  { name: "its time", published: 5.693125, allowed: 0.002, of: ({ lift }) => lift.maxAt },
  { name: "last pressure difference", published: -0.1116, allowed: 0.00015, of: ({ dp }) => dp.last },
];

const printRow = (cells: (string | number)[]): void => console.log(`| ${cells.join(" | ")} |`);

printRow(["mesh", "unknowns", "steps", ...QUANTITIES.map(({ name }) => name)]);
printRow(Array(3 + QUANTITIES.length).fill("---"));
printRow(["John (2004)", "", "", ...QUANTITIES.map(({ published, allowed }) => `${published} ± ${allowed}`)]);
for (const [name, set] of Object.entries(MESHES)) {
  const { unknowns, steps, monitors } = await simulate(CASE, { set });
  const cells = QUANTITIES.map(({ published, allowed, of }) => {
    const met = Math.abs(of(monitors) - published) <= allowed;
    if (!met) process.exitCode = 1;
    return `${of(monitors).toFixed(5)}${met ? "" : " (missed)"}`;
  });
  printRow([name, unknowns, steps, ...cells]);
}

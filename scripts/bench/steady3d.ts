// The steady flow past a cylinder in 3D as whole processes on one thread, beside Newton's method in DOLFINx.
import { cylinderMesh } from "../lib/cylinder-mesh.ts";
import { timeEddyline, timePeer } from "../lib/processes.ts";
import { against, printTable } from "../lib/table.ts";

const mesh = cylinderMesh(3, 1);
const peer = timePeer(mesh, ["--steady"], cylinderMesh(3, 2));
const runs = ["native", "wasm"].map((backend) =>
  timeEddyline("scripts/bench/cases/cylinder3d-steady.yaml", [`mesh=${mesh}`], "--backend", backend),
);

printTable(
  ["", "unknowns", "seconds", "times faster", "MB", "pressure difference"],
  [
    ["DOLFINx", peer.output.unknowns, peer.seconds, 1, peer.megabytes, peer.output.dp.toFixed(6)],
    ...runs.map(({ seconds, megabytes, output }) => {
      const ratio = peer.seconds / seconds;
      const [name, faster] = output.backend === "native" ? ["addon", against(ratio, 3)] : ["WASM", ratio];
      return [name, output.unknowns, seconds, faster, megabytes, output.monitors.dp.last.toFixed(6)];
    }),
  ],
);

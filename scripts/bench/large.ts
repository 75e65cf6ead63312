// The iterative solver on the cylinder in 3D, from 130,000 to 1.1 million unknowns: its growth, threads and DOLFINx.
import { cylinderMesh } from "../lib/cylinder-mesh.ts";
import { timePeer } from "../lib/processes.ts";
import { against, atMost, printTable } from "../lib/table.ts";
import { channelFlow, STEP, type TimedSteps, timeSteps } from "../lib/timed-steps.ts";

const SCALES = [0.62, 0.42, 0.28];
const STEPS = 16;

const timeCylinder = (scale: number, threads: number): TimedSteps =>
  timeSteps(channelFlow(cylinderMesh(3, scale), ["inlet", "outlet"], STEPS), threads);
const microseconds = ({ seconds, unknowns }: TimedSteps): number => (1e6 * seconds) / unknowns;

/** The second step alone, since the first also orders the matrix. */
function peerStep(): number {
  const flags = ["--convection", "semi-implicit", "--outlet", "outflow", "--step", `${STEP}`, "--end"];
  const [one, two] = [1, 2].map((steps) =>
    timePeer(cylinderMesh(3, SCALES[0]), [...flags, `${steps * STEP}`], cylinderMesh(3, 2)),
  );
  return two.output.seconds - one.output.seconds;
}

const runs = SCALES.map((scale) => timeCylinder(scale, 1));
const [smallest, largest] = [runs[0], runs[runs.length - 1]];
const threaded = timeCylinder(SCALES[SCALES.length - 1], 2);
printTable(
  ["unknowns", "threads", "seconds to start", "iterations a step", "seconds a step", "µs an unknown and step", "MB"],
  [...runs, threaded].map((run) => {
    const { unknowns, startSeconds, iterations, seconds, megabytes } = run;
    return [unknowns, run === threaded ? 2 : 1, startSeconds, iterations, seconds, microseconds(run), megabytes];
  }),
);

const peerSeconds = peerStep();
printTable(
  ["", ""],
  [
    ["growth of the iterations a step", atMost(largest.iterations / smallest.iterations, 1.5)],
    ["growth of the time for an unknown and step", atMost(microseconds(largest) / microseconds(smallest), 2)],
    ["GB of the largest", atMost(Math.max(largest.megabytes, threaded.megabytes) / 1000, 3)],
    ["two threads, times faster than one", against(largest.seconds / threaded.seconds, 1.5)],
    ["DOLFINx on the smallest, seconds a step", peerSeconds],
    ["times faster than that", against(peerSeconds / smallest.seconds, 10)],
  ],
);

// The worker's side: it holds one simulation, and answers for it.
import type { CaseInput } from "../case/input.ts";
import type { Simulation } from "../run/simulation.ts";
import { type Callback, type Reply, type Request, toFailure } from "./protocol.ts";
import { type StartOptions, start } from "./start.ts";

const interruption = new AbortController();
let simulation: Simulation;

const send = (reply: Reply): void => postMessage({ ...reply, progress: simulation?.progress });
const relay = (callback: Callback) => (value: unknown) => send({ callback, value });

async function open(input: CaseInput | string, options: StartOptions): Promise<unknown> {
  const callbacks = { onNote: relay("onNote"), onWarning: relay("onWarning"), onProgress: relay("onProgress") };
  simulation = await start(input, { ...options, ...callbacks, signal: interruption.signal });
  return { dimension: simulation.dimension, unknowns: simulation.unknowns };
}

async function perform({ method, parameters }: Request): Promise<unknown> {
  if (method === "start") return open(...(parameters as Parameters<typeof open>));
  if (method === "abort") return interruption.abort();
  if (method === "step") return (await simulation[Symbol.asyncIterator]().next()).value;
  return simulation[method](parameters[0] as number[]);
}

addEventListener("message", ({ data: request }: MessageEvent<Request>) => {
  perform(request)
    .then((value) => send({ id: request.id, value }))
    .catch((error) => send({ id: request.id, failure: toFailure(error) }));
});

import type { Backend } from "../../kernel/connection.ts";
import { nodeHost } from "../../node/host.ts";
import { packageVersion } from "../../node/version.ts";
import { count, megabytes, messagesTo, print, printJson, table } from "../terminal.ts";

type BackendInfo = { loads: true; instructions: string; threads: number } | { loads: false; reason: string };

async function tryBackend(backend: Backend): Promise<BackendInfo> {
  try {
    const kernel = await nodeHost.openKernel({ backend, ...messagesTo() });
    kernel.close();
    return { loads: true, instructions: kernel.connection.instructions, threads: kernel.threads };
  } catch (error) {
    return { loads: false, reason: (error as Error).message };
  }
}

function describe(backend: BackendInfo): string {
  return backend.loads ? `${backend.instructions}, ${count(backend.threads, "thread")}` : backend.reason;
}

export async function info({ json }: { json?: boolean }): Promise<void> {
  const backends = {
    native: await tryBackend("native"),
    wasm: await tryBackend("wasm"),
    petsc: await tryBackend("petsc"),
  };
  const facts = {
    version: packageVersion(),
    node: process.versions.node,
    platform: `${process.platform}-${process.arch}`,
    memoryLimitMB: Math.ceil(nodeHost.memoryLimit() / 1e6),
    auto: (["native", "wasm"] as const).find((name) => backends[name].loads) ?? null,
    backends,
  };
  const rows = [
    ["eddyline", facts.version],
    ["node", `${facts.node} on ${facts.platform}`],
    ["memory", megabytes(facts.memoryLimitMB)],
    ...Object.entries(backends).map(([name, backend]) => [name, describe(backend)]),
    ["auto", facts.auto ? `takes ${facts.auto}` : "has no back end to take"],
  ];
  if (json) printJson(facts);
  else print(table(rows, { left: true }));
}

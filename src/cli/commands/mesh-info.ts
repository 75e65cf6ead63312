import { describeMesh, formatMeshInfo } from "../../mesh/info.ts";
import { nodeHost } from "../../node/host.ts";
import { loadDomain } from "../../run/discretize.ts";
import { messagesTo, print, printJson } from "../terminal.ts";

export async function meshInfo(path: string, { json }: { json?: boolean }): Promise<void> {
  const mesh = await loadDomain(
    { kind: "mesh", origin: { kind: "file", path }, refine: 0 },
    nodeHost,
    messagesTo().onNote,
  );
  const info = describeMesh(mesh);
  if (json) printJson(info);
  else print(formatMeshInfo(info));
}

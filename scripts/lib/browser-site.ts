import { join } from "node:path";
import { type Site, serveSite, siteOf } from "../../src/cli/file-server.ts";
import { ROOT } from "../setup/shell.mjs";

const PAGE = `<!doctype html>
<title>Eddyline</title>
<link rel="icon" href="data:,">
<script type="importmap">{"imports": {"eddyline": "/eddyline/index.js", "eddyline/browser": "/eddyline/index.js"}}</script>
<script type="module">import * as eddyline from "eddyline/browser"; globalThis.eddyline = eddyline;</script>`;

declare global {
  /** In the page of `serveBrowserEntry`. */
  const eddyline: typeof import("../../src/web/index.ts");
}

/** An empty page with the built browser entry, with no bundler and no special headers, and the examples. */
export function serveBrowserEntry(more: Site = {}): ReturnType<typeof serveSite> {
  const entry = siteOf(join(ROOT, "dist/browser"), "/eddyline/");
  return serveSite({ "/index.html": PAGE, ...entry, ...siteOf(join(ROOT, "examples"), "/examples/"), ...more });
}

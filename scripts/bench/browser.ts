// The cylinder benchmark in Chromium, in a worker.
import { pathToFileURL } from "node:url";
import type { Summary } from "../../src/output/results.ts";
import { launchChromium } from "../../test/support/chromium.ts";
import { serveBrowserEntry } from "../lib/browser-site.ts";

export interface BrowserTiming {
  /** From opening the page to having the result, with all downloads and compiling. Starting Chromium is not counted. */
  seconds: number;
  summary: Summary;
  version: string;
}

/** Times examples/cylinder.yaml, with any changes in `set`. Needs `npm run build`. */
export async function timeInChromium(set: string[] = []): Promise<BrowserTiming> {
  const browser = await launchChromium();
  const site = await serveBrowserEntry();
  try {
    const page = await browser.newPage();
    const began = performance.now();
    await page.goto(site.url);
    const summary = await page.evaluate(async (set) => {
      const { series: _, fields: __, ...summary } = await eddyline.simulateInWorker("examples/cylinder.yaml", { set });
      return summary;
    }, set);
    return { seconds: (performance.now() - began) / 1000, summary, version: browser.version() };
  } finally {
    site.close();
    await browser.close();
  }
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  const { seconds, summary, version } = await timeInChromium();
  const { drag, lift } = summary.monitors;
  const cells = [seconds.toFixed(2), summary.steps, summary.solves, drag.max.toFixed(5), lift.max.toFixed(5)];
  console.log("| examples/cylinder.yaml | seconds | steps | solves | largest drag | largest lift |");
  console.log("|---|---|---|---|---|---|");
  console.log(`| WASM in Chromium ${version} | ${cells.join(" | ")} |`);
}

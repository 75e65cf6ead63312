// Makes docs/images/cylinder.png and docs/images/report.png, after a build: npx tsx scripts/images.ts
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { launchChromium } from "../test/support/chromium.ts";

const inProject = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

function run(example: string, out: string, changes: string[] = []): void {
  const flags = ["--out", out, "--threads", "1", ...changes.flatMap((change) => ["--set", change])];
  execFileSync(process.execPath, [inProject("dist/cli.js"), "run", inProject(`examples/${example}.yaml`), ...flags]);
}

function vortexStreet(out: string): void {
  const set = ["boundaries.outlet=outflow", "time.end=6", "output.pictures={fields: vorticity, width: 1000}"];
  run("cylinder-meshed", out, set);
  copyFileSync(join(out, "pictures/vorticity-0000.png"), inProject("docs/images/cylinder.png"));
}

async function report(out: string): Promise<void> {
  run("cylinder", out);
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ viewport: { width: 1120, height: 800 } });
    await page.goto(pathToFileURL(join(out, "report.html")).href);
    const speed = await page.getByAltText("speed").boundingBox();
    const clip = { x: 0, y: 0, width: 1120, height: speed ? speed.y + speed.height + 24 : 800 };
    await page.screenshot({ path: inProject("docs/images/report.png"), fullPage: true, clip });
  } finally {
    await browser.close();
  }
}

const folder = mkdtempSync(join(tmpdir(), "eddyline-"));
try {
  mkdirSync(inProject("docs/images"), { recursive: true });
  vortexStreet(join(folder, "street"));
  await report(join(folder, "benchmark"));
} finally {
  rmSync(folder, { recursive: true });
}

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

test("the stepping example of docs/api.md stops where the Taylor-Green energy, π² exp(−0.4 t), passes 5", () => {
  const page = readFileSync(new URL("../../docs/api.md", import.meta.url), "utf8");
  const [, code] = /## Stepping\s+```ts\n(.*?)```/s.exec(page);
  const printed = execFileSync(process.execPath, ["--input-type=module", "-e", code], { encoding: "utf8" });
  const overshoot = Number.parseFloat(printed) - Math.log(Math.PI ** 2 / 5) / 0.4;
  expect(overshoot).toBeGreaterThan(0);
  expect(overshoot).toBeLessThan(0.13);
});

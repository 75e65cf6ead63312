import { onTestFinished } from "vitest";
import { openKernel } from "../../src/node/backends.ts";

export const BACKENDS = ["native", "wasm"] as const;

/** A kernel that is closed when the test ends. */
export async function testKernel(backend, threads = 1) {
  const kernel = await openKernel({ backend, threads });
  onTestFinished(() => kernel.close());
  return kernel;
}

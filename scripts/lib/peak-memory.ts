import { readFileSync } from "node:fs";

/** In bytes. Linux carries `maxRSS` over from the parent process, but not this. */
export function peakMemory(): number {
  if (process.platform !== "linux") return 1024 * process.resourceUsage().maxRSS;
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "latin1"))?.[1]);
}

// Keeps two runs out of one folder. Each makes an empty file of its own, and then looks for another's, so that
// no order of events lets both in. The name tells whose it is: .lock-HOST-PID-START-NONCE.
import { existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { InputError } from "../errors.ts";
import { codeOf } from "./files.ts";

const NAME = /^\.lock-(.*)-(\d+)-(\d*)-\w+$/;
const HEARTBEAT_MS = 5_000;
/** Where the owner cannot be looked up, a lock lapses this long after its last heartbeat. */
const LAPSE_MS = 120_000;
const ATTEMPTS = 4;

export interface Lock {
  /** False once it has lapsed and another run has taken the folder, or once the folder is gone. */
  isHeld(): boolean;
  release(): void;
}

function thisHost(): string {
  return hostname().replace(/[^\w.-]/g, "_");
}

/** When a process started, to tell it from a later one with its number: "" if unknown, nothing if it is dead. */
function startOf(pid: number): string | undefined {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (codeOf(error) !== "EPERM") return undefined;
  }
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, "latin1");
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    return fields[0] === "Z" ? undefined : fields[19];
  } catch {
    return "";
  }
}

function isLive(file: string, host: string, pid: number, start: string): boolean {
  if (host === thisHost()) {
    const now = startOf(pid);
    if (now === undefined || (now && start && now !== start)) return false;
    // In this process, the owner may be a worker that was terminated.
    if (now && start && pid !== process.pid) return true;
  }
  return Date.now() - (statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0) < LAPSE_MS;
}

/** Removes the locks of dead runs, and describes a living one. */
function findRival(folder: string, own: string): string | undefined {
  for (const name of readdirSync(folder)) {
    const [, host, pid, start] = NAME.exec(name) ?? [];
    if (name === own || pid === undefined) continue;
    const file = join(folder, name);
    if (isLive(file, host, Number(pid), start)) {
      const lapse = host === thisHost() ? "" : ` If that run is dead, its lock lapses within ${LAPSE_MS / 1000} s.`;
      return `Another run is using this folder (process ${pid} on ${host}). Wait for it, or choose another folder.${lapse}`;
    }
    rmSync(file, { force: true });
  }
  return undefined;
}

function hold(file: string): Lock {
  const heartbeat = setInterval(() => {
    try {
      utimesSync(file, new Date(), new Date());
    } catch {
      // The next write finds that the lock is gone.
    }
  }, HEARTBEAT_MS).unref();
  return {
    isHeld: () => existsSync(file),
    release() {
      clearInterval(heartbeat);
      rmSync(file, { force: true });
    },
  };
}

export async function lockFolder(folder: string): Promise<Lock> {
  const nonce = Math.floor(Math.random() * 2 ** 48).toString(36);
  const own = `.lock-${thisHost()}-${process.pid}-${startOf(process.pid)}-${nonce}`;
  const file = join(folder, own);
  for (let attempt = 1; ; attempt++) {
    writeFileSync(file, "");
    const rival = findRival(folder, own);
    if (!rival) return hold(file);
    rmSync(file);
    if (attempt === ATTEMPTS) throw new InputError({ file: folder, message: rival });
    // Two that came at the same moment have both stepped back.
    await new Promise((resolve) => setTimeout(resolve, 50 * Math.random()));
  }
}

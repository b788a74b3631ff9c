// Locks and unfinished files are named after the process that owns them, so that any other can tell if they are in use.
import { createHash } from "node:crypto";
import { lstatSync, readdirSync, readFileSync } from "node:fs";
import { utimes } from "node:fs/promises";
import { hostname, uptime } from "node:os";
import { join } from "node:path";
import { errorCode } from "./files.js";

const OWNED_NAME = /^\.(lock|partial)-(?:([\da-f]{8})-)?(\d+)-\d+(?:-(.*))?$/s;
const HEARTBEAT_MS = 20_000;
/** Another machine's process cannot be asked whether it lives, so what it owns expires. */
const EXPIRY_MS = 5 * 60_000;

export interface Owned {
  readonly path: string;
  readonly name: string;
  readonly kind: string;
  readonly label: string;
  readonly pid: number;
  readonly isLive: boolean;
}

export const shortHash = (text: string): string => createHash("sha256").update(text).digest("hex").slice(0, 8);

let machine: string | undefined;
let named = 0;
const kept = new Set<string>();

function thisMachine(): string {
  machine ??= shortHash(hostname());
  return machine;
}

export function ownedName(kind: "lock" | "partial", label = ""): string {
  return `.${kind}-${thisMachine()}-${process.pid}-${named++}${label && `-${label}`}`;
}

/** Shows that an entry is in use, until the function that it gives is called. */
export function keepInUse(folder: string, name: string): () => void {
  const beat = (): Promise<void> => utimes(join(folder, name), new Date(), new Date()).catch(() => undefined);
  const heartbeat = setInterval(beat, HEARTBEAT_MS).unref();
  kept.add(name);
  return () => {
    clearInterval(heartbeat);
    kept.delete(name);
  };
}

/** A killed process keeps its number until its parent asks after it, which a container's first process may never do. */
function isZombie(pid: number): boolean {
  try {
    return /\) Z [^)]*$/.test(readFileSync(`/proc/${pid}/stat`, "latin1"));
  } catch {
    return false;
  }
}

export function processIsAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) !== "EPERM") return false;
  }
  return !isZombie(pid);
}

function isLive(path: string, [name, , machine = thisMachine(), pid]: RegExpExecArray): boolean {
  const idleMs = Date.now() - (lstatSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0);
  if (machine !== thisMachine()) return idleMs < EXPIRY_MS;
  // Process numbers come round again after a restart of the machine or the container.
  if (Number(pid) === process.pid) return kept.has(name) || idleMs < process.uptime() * 1000;
  return idleMs < uptime() * 1000 && processIsAlive(Number(pid));
}

/** A folder that cannot be listed has none. */
export function ownedIn(folder: string): Owned[] {
  try {
    return readdirSync(folder).flatMap((name) => {
      const [path, parts] = [join(folder, name), OWNED_NAME.exec(name)];
      if (!parts) return [];
      return { path, name, kind: parts[1], label: parts[4] ?? "", pid: Number(parts[3]), isLive: isLive(path, parts) };
    });
  } catch {
    return [];
  }
}

import { createHash } from "node:crypto";
import { mkdir, rm, stat, utimes, writeFile } from "node:fs/promises";
import { hostname, uptime } from "node:os";
import { join } from "node:path";
import { InputError } from "@reverie/base";
import { fileError, processIsAlive } from "@reverie/base/node";
import { namesIn } from "./files.js";

const LOCK_NAME = /^\.lock-(\w+)-(\d+)-\d+$/;
const HEARTBEAT_MS = 20_000;
/** Another machine's process cannot be asked whether it lives, so its lock expires. */
const EXPIRY_MS = 5 * 60_000;

const held = new Set<string>();
let taken = 0;

const thisMachine = (): string => createHash("sha256").update(hostname()).digest("hex").slice(0, 8);

async function isLive(folder: string, [name, machine, pid]: RegExpExecArray): Promise<boolean> {
  const touched = (await stat(join(folder, name)).catch(() => undefined))?.mtimeMs ?? 0;
  if (machine !== thisMachine()) return Date.now() - touched < EXPIRY_MS;
  // Process numbers come round again after a restart of the machine or the container.
  if (Number(pid) === process.pid) return held.has(name);
  return Date.now() - touched < uptime() * 1000 && processIsAlive(Number(pid));
}

/** Whether a run is writing to the folder now. */
export async function isLocked(folder: string): Promise<boolean> {
  for (const name of await namesIn(folder)) {
    const lock = LOCK_NAME.exec(name);
    if (lock && (await isLive(folder, lock))) return true;
  }
  return false;
}

/** Refuses a folder that another run holds, and removes the locks of dead ones. */
export async function requireUnlocked(folder: string, own?: string): Promise<void> {
  for (const name of await namesIn(folder)) {
    const lock = name === own ? null : LOCK_NAME.exec(name);
    if (!lock) continue;
    if (await isLive(folder, lock)) {
      const remedy = `stop it or choose another --out (if it is gone, delete ${name} there)`;
      throw new InputError(`${folder}: another run, process ${lock[2]}, is writing here; ${remedy}`);
    }
    await rm(join(folder, name), { force: true });
  }
}

/** Each run writes a lock of its own and then looks for others, so no two can both win. Gives the release. */
export async function lockFolder(folder: string): Promise<() => Promise<void>> {
  const name = `.lock-${thisMachine()}-${process.pid}-${taken++}`;
  const path = join(folder, name);
  const beat = (): Promise<void> => utimes(path, new Date(), new Date()).catch(() => undefined);
  const heartbeat = setInterval(beat, HEARTBEAT_MS).unref();
  const release = async (): Promise<void> => {
    clearInterval(heartbeat);
    held.delete(name);
    await rm(path, { force: true }).catch(() => undefined);
  };
  held.add(name);
  try {
    await mkdir(folder, { recursive: true });
    await writeFile(path, "");
    await requireUnlocked(folder, name);
  } catch (error) {
    await release();
    throw fileError(folder, error);
  }
  return release;
}

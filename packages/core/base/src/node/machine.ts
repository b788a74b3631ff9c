import { statfs } from "node:fs/promises";
import { totalmem } from "node:os";
import { dirname, resolve } from "node:path";
import { InputError } from "../errors.js";
import { formatBytes } from "../units.js";

/** Bytes of memory this process may use: the machine's, or its container's if that is less. */
export function memoryLimit(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
}

/** On the disk of `path`, which need not exist yet. */
async function freeBytes(path: string): Promise<number> {
  const disk = await statfs(path).catch(() => undefined);
  if (disk) return disk.bavail * disk.bsize;
  return dirname(path) === path ? Number.POSITIVE_INFINITY : freeBytes(dirname(path));
}

/** Refuses a job that would write more to `path` than its disk has free. */
export async function requireDiskSpace(path: string, bytes: number, remedy: string): Promise<void> {
  const free = await freeBytes(resolve(path));
  if (bytes > free) {
    throw new InputError(`${path}: needs ${formatBytes(bytes)} but the disk has ${formatBytes(free)} free; ${remedy}`);
  }
}

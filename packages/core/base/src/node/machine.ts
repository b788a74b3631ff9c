import { statfs } from "node:fs/promises";
import { totalmem } from "node:os";
import { dirname, resolve } from "node:path";
import { InputError } from "../errors.js";
import { formatBytes } from "../units.js";

/** Bytes of memory this process may use: the machine's, or its container's if that is less. */
export function memoryLimit(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
}

/** Refuses a job that would write more to `path` than its disk has free. */
export async function requireDiskSpace(path: string, bytes: number, remedy: string): Promise<void> {
  const folder = resolve(path);
  const disk = await statfs(folder).catch(() => undefined);
  if (!disk) return dirname(folder) === folder ? undefined : requireDiskSpace(dirname(folder), bytes, remedy);
  const free = disk.bavail * disk.bsize;
  if (bytes > free) {
    throw new InputError(`${path}: needs ${formatBytes(bytes)} but the disk has ${formatBytes(free)} free; ${remedy}`);
  }
}

import { mkdir, open, readdir, rename, rm } from "node:fs/promises";
import { homedir } from "node:os";
import { basename, dirname, join } from "node:path";
import { InputError } from "../errors.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder; check the path",
  ENOTDIR: "part of the path is a file, not a folder; check the path",
  EEXIST: "a file is in the way; choose another path",
  EISDIR: "it is a folder, where a file is needed; name a file",
  EACCES: "permission denied; change its permissions or choose another path",
  EPERM: "permission denied; change its permissions or choose another path",
  EROFS: "the disk is read-only; choose another path",
  ELOOP: "its links form a loop; name the file itself",
  ENAMETOOLONG: "the name is too long; choose a shorter one",
};

/** The system's code of an error, such as "ENOENT". */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}

/** Puts a file-system error into words. Other errors pass through. */
export function fileError(path: string, error: unknown): unknown {
  const code = errorCode(error) ?? "";
  if (code === "ENOSPC" || code === "EDQUOT" || code === "EFBIG") {
    return new Error(`${path}: the disk is full; free some space or choose another path`, { cause: error });
  }
  return code in CAUSES ? new InputError(`${path}: ${CAUSES[code]}`, { cause: error }) : error;
}

export function processIsAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

/** Removes what killed writers left in a folder. */
async function sweepPartials(folder: string): Promise<void> {
  for (const name of await readdir(folder)) {
    const pid = /^\.partial-(\d+)-\d+-/.exec(name)?.[1];
    if (pid && !processIsAlive(Number(pid))) await rm(join(folder, name), { recursive: true, force: true });
  }
}

let partials = 0;

/**
 * Has `write` make a file or folder under a hidden name with the same extension, then syncs and renames it.
 * After a failure or a kill, `path` is as it was.
 */
export async function writeAtomically<T>(path: string, write: (temporary: string) => Promise<T>): Promise<T> {
  const folder = dirname(path);
  const temporary = join(folder, `.partial-${process.pid}-${partials++}-${basename(path).slice(-60)}`);
  try {
    await mkdir(folder, { recursive: true });
    await sweepPartials(folder);
    const result = await write(temporary);
    await sync(temporary);
    await rename(temporary, path);
    return result;
  } catch (error) {
    await rm(temporary, { recursive: true, force: true }).catch(() => undefined);
    throw fileError(path, error);
  }
}

async function sync(path: string): Promise<void> {
  // A folder cannot be opened for writing, and has no data of its own to sync.
  const file = await open(path, "r+").catch((error: unknown) => {
    if (errorCode(error) !== "EISDIR" && errorCode(error) !== "EPERM") throw error;
  });
  try {
    await file?.sync();
  } finally {
    await file?.close();
  }
}

/** Where scans, frames and codes are cached. Safe to delete. */
export function cacheFolder(...parts: string[]): string {
  const { REVERIE_CACHE, XDG_CACHE_HOME } = process.env;
  return join(REVERIE_CACHE || join(XDG_CACHE_HOME || join(homedir(), ".cache"), "reverie"), ...parts);
}

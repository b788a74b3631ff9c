import { readdir } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";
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

/** Where scans, frames and codes are cached. Safe to delete. */
export function cacheFolder(...parts: string[]): string {
  const { REVERIE_CACHE, XDG_CACHE_HOME } = process.env;
  return join(REVERIE_CACHE || join(XDG_CACHE_HOME || join(homedir(), ".cache"), "reverie"), ...parts);
}

/** The entries of a folder, or none where there is no such folder. */
export function namesIn(folder: string): Promise<string[]> {
  return readdir(folder).catch((error: unknown) => {
    if (errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR") return [];
    throw fileError(folder, error);
  });
}

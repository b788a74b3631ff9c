import { closeSync, openSync, readFileSync, readSync, statSync, utimesSync } from "node:fs";
import { resolve } from "node:path";
import { InputError } from "@reverie/base";
import { cacheFolder, errorCode, fileError, writeAtomically, writeUnsynced } from "@reverie/base/node";
import type { z } from "zod";

// The calls here are many, small and mostly answered from memory, where waiting for a thread costs more than they do.

export const DAY_MS = 86_400_000;

/** The cache cannot be written. Unlike other bad input, this is no reason to skip a source. */
export class CacheError extends InputError {}

/** Adds the remedy to an error that is about the cache file at `path`. Others pass through. */
export function cacheError(path: string, raw: unknown): unknown {
  const error = fileError(path, raw);
  if (!(error instanceof Error && error.message.startsWith(path))) return error;
  const message = `${error.message} (REVERIE_CACHE sets the cache folder)`;
  return new (error instanceof InputError ? CacheError : Error)(message, { cause: error.cause });
}

/** Has `write` make a large cache file. All are made in one folder, where any later one clears what a kill left. */
export function storeLarge<T>(path: string, write: (temporary: string) => Promise<T>): Promise<T> {
  return writeAtomically(path, write, cacheFolder()).catch((error: unknown) => Promise.reject(cacheError(path, error)));
}

/** Fills `target` from a cache file. */
export function readInto<T extends NodeJS.TypedArray>(file: string, position: number, target: T): T {
  let handle: number | undefined;
  try {
    handle = openSync(file, "r");
    if (readSync(handle, target, 0, target.byteLength, position) === target.byteLength) return target;
    throw new InputError(`${file}: this cache file has been cut short; delete its folder and run again`);
  } catch (error) {
    if (errorCode(error) !== "ENOENT") throw fileError(file, error);
    throw new Error(`${file}: this cache file was deleted while in use; the next run makes it again`);
  } finally {
    if (handle !== undefined) closeSync(handle);
  }
}

/** For `promise.catch(blame(path))`. */
export function blame(path: string): (error: unknown) => never {
  return (error) => {
    throw fileError(path, error);
  };
}

/** Plain data that changes whenever the file does. */
export function fileStamp(path: string): readonly [path: string, size: number, written: number] {
  try {
    const { size, mtimeMs } = statSync(path);
    return [resolve(path), size, mtimeMs];
  } catch (error) {
    throw fileError(path, error);
  }
}

/** 0 for a file that cannot be reached. */
export function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch {
    return 0;
  }
}

/** Writes a cache file without syncing it: one that a power cut leaves short is noticed, and made again. */
export function storeSmall(path: string, contents: string | Uint8Array): void {
  try {
    writeUnsynced(path, contents);
  } catch (error) {
    throw cacheError(path, error);
  }
}

export function remember(path: string, value: unknown): void {
  storeSmall(path, JSON.stringify(value));
}

/** Saves an entry from eviction, at the cost of one write a day. A cache that is read-only needs no saving. */
function markUsed(record: string): void {
  try {
    if (Date.now() - statSync(record).mtimeMs > DAY_MS) utimesSync(record, new Date(), new Date());
  } catch {}
}

/** A record that is missing or damaged is simply made again. */
export function recall<T>(path: string, schema: z.ZodType<T>): T | undefined {
  try {
    const record = schema.parse(JSON.parse(readFileSync(path, "utf8")));
    markUsed(path);
    return record;
  } catch {
    return undefined;
  }
}

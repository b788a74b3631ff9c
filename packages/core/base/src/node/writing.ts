import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { mkdir, open, readdir, rename } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { errorCode, fileError } from "./files.js";
import { clearLeftovers, EARLIER, entryAt, READY, settle, trySettling } from "./leftovers.js";
import { lockFolder } from "./lock.js";
import { keepInUse, ownedName } from "./owners.js";

/** Hands `work` a hidden path in `folder`, which is gone afterwards, or after a kill once anything is written there. */
async function withPartial<T>(path: string, folder: string, work: (partial: string) => Promise<T>): Promise<T> {
  const name = ownedName("partial", basename(path).slice(-60));
  const partial = join(folder, name);
  const stopUsing = keepInUse(folder, name);
  try {
    await mkdir(folder, { recursive: true });
    clearLeftovers(folder);
    return await work(partial);
  } catch (error) {
    trySettling(partial);
    throw inWords(error, path, partial);
  } finally {
    stopUsing();
  }
}

/** A fault of a hidden file is told of the output, and one of an input of that input. */
function inWords(error: unknown, path: string, partial: string): unknown {
  if (!(error instanceof Error)) return error;
  const isHidden = (text: string): boolean => text.includes(basename(partial));
  if (errorCode(error.cause)) return isHidden(error.message) ? fileError(path, error.cause) : error;
  const lost = errorCode(error) === "ENOENT" && "path" in error ? String(error.path) : partial;
  return fileError(isHidden(lost) ? path : lost, error);
}

/**
 * Has `write` make a file or folder under a hidden name with the same extension, then syncs and renames it.
 * After a failure or a kill, `path` is as it was.
 * @param folder where the hidden name is, on the same disk
 */
export function writeAtomically<T>(
  path: string,
  write: (temporary: string) => Promise<T>,
  folder = dirname(path),
): Promise<T> {
  return withPartial(path, folder, async (temporary) => {
    if (folder !== dirname(path)) await mkdir(dirname(path), { recursive: true });
    const result = await write(temporary);
    await sync(temporary);
    await rename(temporary, path);
    return result;
  });
}

/**
 * Has `write` fill an empty `draft` folder, whose entries then replace those of their names in `folder`: all or none.
 * A kill during that exchange is put right by the next write to `folder`. A second writer of `output` is refused.
 * `scratch` is a path for anything else that the work needs.
 */
export async function writeTogether<T>(
  output: string,
  write: (draft: string, scratch: string) => Promise<T>,
  folder = dirname(output),
): Promise<T> {
  const lock = await lockFolder(folder, { output });
  return withPartial(output, folder, async (partial) => {
    const draft = join(partial, "draft");
    await mkdir(draft, { recursive: true });
    const result = await write(draft, join(partial, "scratch"));
    await exchange(draft, partial);
    settle(partial);
    return result;
  }).finally(lock.release);
}

/** All earlier entries leave before any new one comes, so that no reader finds a mixture. */
async function exchange(draft: string, partial: string): Promise<void> {
  const entries = await readdir(draft, { withFileTypes: true });
  const placeOf = (name: string): string => join(dirname(partial), name);
  for (const { name } of entries.filter((entry) => entry.isFile())) {
    if (entryAt(placeOf(name))?.isDirectory()) {
      throw fileError(placeOf(name), Object.assign(new Error(name), { code: "EISDIR" }));
    }
    await sync(join(draft, name));
  }
  const [first] = entries;
  if (entries.length === 1 && first.isFile()) return rename(join(draft, first.name), placeOf(first.name));
  await mkdir(join(partial, EARLIER));
  for (const { name } of entries) if (entryAt(placeOf(name))) await rename(placeOf(name), join(partial, EARLIER, name));
  await rename(draft, join(partial, READY));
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

const cleared = new Set<string>();

/** Replaces a small file whole without waiting for the disk, for what can be made again after a power cut. */
export function writeUnsynced(path: string, contents: string | Uint8Array): void {
  const folder = resolve(dirname(path));
  const temporary = join(folder, ownedName("partial"));
  try {
    mkdirSync(folder, { recursive: true });
    // Once is enough, and the folder may hold thousands.
    if (!cleared.has(folder)) clearLeftovers(folder);
    cleared.add(folder);
    writeFileSync(temporary, contents);
    renameSync(temporary, path);
  } catch (error) {
    trySettling(temporary);
    throw fileError(path, error);
  }
}

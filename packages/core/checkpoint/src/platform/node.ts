import { closeSync, fstatSync, openSync, read, readSync, type Stats } from "node:fs";
import { readdir, stat, writeFile } from "node:fs/promises";
import { promisify } from "node:util";
import { InputError } from "@reverie/base";
import { errorCode, fileError, memoryLimit, writeAtomically } from "@reverie/base/node";
import { resolveModelPath } from "../hub/resolve.js";
import { fetchFile } from "./fetch.js";
import { type FileToWrite, isWebUrl, type Platform, type RawFile } from "./platform.js";

/** One system call moves less than 2 GB. */
const MAX_READ_BYTES = 2 ** 30;
/** A model has thousands of small tensors, and for these a trip through the thread pool costs more than the read. */
const SMALL_READ_BYTES = 2 ** 18;

const readAsync = promisify(read);

const identity = ({ ino, size, mtimeMs }: Stats): string => `${ino} ${size} ${mtimeMs}`;

/** Each read opens the file anew, so there is nothing to close. */
async function openLocal(path: string): Promise<RawFile | undefined> {
  const opened = await stat(path).catch((error: unknown) => {
    if (errorCode(error) !== "ENOENT" && errorCode(error) !== "ENOTDIR") throw fileError(path, error);
  });
  if (!opened) return undefined;
  if (!opened.isFile()) throw new InputError(`${path}: not a regular file; name a file`);
  const changed = (): Error => new Error(`${path}: the file changed while it was being read; try again`);

  const expected = identity(opened);

  async function readRange(offset: number, length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(length);
    let file: number | undefined;
    try {
      file = openSync(path, "r");
      if (identity(fstatSync(file)) !== expected) throw changed();
      for (let done = 0; done < length; ) {
        const part = bytes.subarray(done, done + MAX_READ_BYTES);
        const range = [file, part, 0, part.length, offset + done] as const;
        const count = length <= SMALL_READ_BYTES ? readSync(...range) : (await readAsync(...range)).bytesRead;
        if (count === 0) throw changed();
        done += count;
      }
      return bytes;
    } catch (error) {
      throw fileError(path, error);
    } finally {
      if (file !== undefined) closeSync(file);
    }
  }
  return { size: opened.size, read: readRange };
}

async function write([file, ...others]: readonly FileToWrite[]): Promise<void> {
  if (!file) return;
  await writeAtomically(file.path, async (temporary) => {
    await writeFile(temporary, file.chunks);
    await write(others);
  });
}

export const platform: Platform = {
  resolve: resolveModelPath,
  open: (location, options) => (isWebUrl(location) ? fetchFile(location, options) : openLocal(location)),
  list: (location) => readdir(location).catch(() => undefined),
  write,
  memoryLimit,
};

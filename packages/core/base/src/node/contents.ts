import { readFile, stat, writeFile } from "node:fs/promises";
import { InputError, messageOf } from "../errors.js";
import { decodeText } from "../settings/text.js";
import { formatBytes } from "../units.js";
import { fileError } from "./files.js";
import { writeAtomically } from "./writing.js";

/** Half of the longest string that the runtime can hold. */
const MOST_TEXT_BYTES = 256e6;

/** A whole text file, in any encoding that editors save. */
export async function readText(path: string): Promise<string> {
  const fail = (error: unknown): never => {
    throw fileError(path, error);
  };
  if ((await stat(path).catch(fail)).size > MOST_TEXT_BYTES) {
    throw new InputError(`${path}: is over the limit of ${formatBytes(MOST_TEXT_BYTES)} for text; name another file`);
  }
  return decodeText(await readFile(path).catch(fail));
}

/** Data in JSON, which may be far larger than a file of settings. */
export async function readJson(path: string, remedy = "get a new copy"): Promise<unknown> {
  const text = await readText(path);
  try {
    return JSON.parse(text);
  } catch (cause) {
    const reason = messageOf(cause).replaceAll(/\s+/g, " ");
    throw new InputError(`${path}: cannot be read as JSON (${reason}); ${remedy}`, { cause });
  }
}

/** Replaces a file whole, or not at all. */
export function writeContents(path: string, contents: string | Uint8Array): Promise<void> {
  return writeAtomically(path, (temporary) => writeFile(temporary, contents));
}

import { existsSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { decodeText, InputError, messageOf } from "@reverie/base";
import { fileError, writeAtomically } from "@reverie/base/node";

const MOST_LISTED = 3;

export async function readText(path: string): Promise<string> {
  const bytes = await readFile(path).catch((error: unknown) => {
    throw fileError(path, error);
  });
  return decodeText(bytes);
}

/** Plans and results are far above the size of a file of settings, so they have a reader of their own. */
export async function readJson(path: string): Promise<unknown> {
  const text = await readText(path);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${path}: not JSON (${messageOf(error)}); get a new copy`, { cause: error });
  }
}

export function writeBytes(path: string, contents: string | Uint8Array): Promise<void> {
  return writeAtomically(path, (temporary) => writeFile(temporary, contents));
}

export const writeJson = (path: string, value: unknown): Promise<void> =>
  writeBytes(path, `${JSON.stringify(value)}\n`);

/** Refuses a list that names files that are not there. */
export function requireFiles(list: string, paths: Iterable<string>, remedy: string): void {
  const absent = [...new Set(paths)].filter((path) => !existsSync(path));
  if (absent.length === 0) return;
  const some = absent.slice(0, MOST_LISTED).join(", ") + (absent.length > MOST_LISTED ? ", …" : "");
  throw new InputError(
    `${list}: names ${absent.length} missing file${absent.length > 1 ? "s" : ""} (${some}); ${remedy}`,
  );
}

/** Rows of fields, with RFC 4180's quotes, divided by the first comma, semicolon or tab. Blank lines are left out. */
export function parseCsv(text: string): string[][] {
  const mark = /[,;\t]/.exec(text)?.[0] ?? ",";
  const field = new RegExp(` *(?:"((?:[^"]|"")*)"|([^${mark}\\r\\n]*))(${mark}|\\r\\n?|\\n|$)`, "g");
  const rows: string[][] = [[]];
  for (const [, quoted, plain, end] of text.matchAll(field)) {
    rows[rows.length - 1].push(quoted?.replaceAll('""', '"') ?? plain.trim());
    if (end !== mark) rows.push([]);
  }
  return rows.filter((row) => row.some((value) => value !== ""));
}

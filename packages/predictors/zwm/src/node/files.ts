import { existsSync } from "node:fs";
import { InputError } from "@reverie/base";
import { writeContents } from "@reverie/base/node";

const MOST_LISTED = 3;

export const writeJson = (path: string, value: unknown): Promise<void> =>
  writeContents(path, `${JSON.stringify(value)}\n`);

/** Refuses a list that names files that are not there. */
export function requireFiles(list: string, paths: Iterable<string>, remedy: string): void {
  const absent = [...new Set(paths)].filter((path) => !existsSync(path));
  if (absent.length === 0) return;
  const some = absent.slice(0, MOST_LISTED).join(", ") + (absent.length > MOST_LISTED ? ", …" : "");
  throw new InputError(
    `${list}: names ${absent.length} missing file${absent.length > 1 ? "s" : ""} (${some}); ${remedy}`,
  );
}

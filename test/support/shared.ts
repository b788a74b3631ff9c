import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const repository = fileURLToPath(new URL("../..", import.meta.url));
const goldenFolder = resolve(process.env.REVERIE_GOLDEN ?? join(repository, "../shared/golden"));
const dataFolder = join(repository, "../shared/data");
/** Under CI, where no test may skip. */
export const requiresAll = Boolean(process.env.REVERIE_REQUIRE_ALL);

export const golden = (...parts: string[]) => join(goldenFolder, ...parts);
export const sharedData = (...parts: string[]) => join(dataFolder, ...parts);

/** For `describe.skipIf(missing(path))`. Under CI nothing counts as missing, so the test fails instead. */
export const missing = (path: string) => !requiresAll && !existsSync(path);

/** A folder that is removed after the test file. Call it at the top level or inside `describe`. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "reverie-test-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

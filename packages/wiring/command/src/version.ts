import { existsSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";

/** The version in the nearest package.json above the running script, which may have been started through a link. */
export function versionOfProgram(): string {
  for (let path = realpathSync(process.argv[1]); path !== dirname(path); path = dirname(path)) {
    const manifest = join(dirname(path), "package.json");
    const { version } = existsSync(manifest) ? JSON.parse(readFileSync(manifest, "utf8")) : { version: undefined };
    if (typeof version === "string") return version;
  }
  return "unknown";
}

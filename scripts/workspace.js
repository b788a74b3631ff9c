import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { root } from "./pnpm.js";

function filesUnder(path) {
  if (!existsSync(join(root, path))) return [];
  return readdirSync(join(root, path), { withFileTypes: true })
    .filter(({ name }) => name !== "node_modules" && !name.startsWith("."))
    .flatMap((entry) => (entry.isDirectory() ? filesUnder(`${path}/${entry.name}`) : [`${path}/${entry.name}`]));
}

/** The files of every package and app, built ones included, as paths from the root with forward slashes. */
export function workspaceFiles() {
  return ["packages", "apps", "bench", "examples"].flatMap(filesUnder);
}

// The repository's files and packages. Set-up uses this before anything is installed.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** Paths from the root, with forward slashes. */
export function filesUnder(path) {
  if (!existsSync(join(root, path))) return [];
  return readdirSync(join(root, path), { withFileTypes: true })
    .filter(({ name }) => name !== "node_modules" && !name.startsWith("."))
    .flatMap((entry) => (entry.isDirectory() ? filesUnder(`${path}/${entry.name}`) : [`${path}/${entry.name}`]));
}

/** The files of every package and app, built ones included. */
export function workspaceFiles() {
  return ["packages", "apps", "bench", "examples"].flatMap(filesUnder);
}

export const manifestOf = (folder) => JSON.parse(readFileSync(join(root, folder, "package.json"), "utf8"));

/** The packages and apps that users install, each after those that it needs. With names, only those and their needs. */
export function publishedPackages(names = []) {
  const all = workspaceFiles()
    .filter((path) => /^(packages\/[^/]+|apps)\/[^/]+\/package\.json$/.test(path))
    .map((path) => ({ folder: posix.dirname(path), manifest: manifestOf(posix.dirname(path)) }))
    .filter(({ manifest }) => !manifest.private);
  const byName = new Map(all.map((own) => [own.manifest.name, own]));
  const ordered = new Set();
  const visit = (own) => {
    if (!own || ordered.has(own)) return;
    for (const name of Object.keys(own.manifest.dependencies ?? {})) visit(byName.get(name));
    ordered.add(own);
  };
  for (const name of names.length > 0 ? names : byName.keys()) {
    const own = byName.get(name) ?? byName.get(`@reverie/${name}`);
    if (!own) throw new Error(`There is no package "${name}"; choose from ${[...byName.keys()].sort().join(", ")}`);
    visit(own);
  }
  return [...ordered];
}

export const tarballName = ({ manifest }) => `${manifest.name.slice(1).replace("/", "-")}-${manifest.version}.tgz`;

// Lays a built package out as users get it. Tarballs, releases and git installs all start here.
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { parse } from "yaml";
import { manifestOf, publishedPackages, root } from "./workspace.js";

/** What a package ships from the repository's root. */
const FROM_ROOT = { "@reverie/models": ["checkpoints"] };

const { catalog } = parse(readFileSync(join(root, "pnpm-workspace.yaml"), "utf8"));
const versions = new Map(publishedPackages().map(({ manifest }) => [manifest.name, manifest.version]));

const mapValues = (object, change) =>
  object && Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

/** Ranges that npm can read, in place of pnpm's `workspace:` and `catalog:`. */
export const plainRanges = (dependencies) =>
  mapValues(dependencies, (range, name) => {
    if (range.startsWith("workspace:")) return `^${versions.get(name)}`;
    return range === "catalog:" ? catalog[name] : range;
  });

function withTypes(target) {
  if (typeof target !== "string") return mapValues(target, withTypes);
  return target.endsWith(".js") ? { types: target.replace(/\.js$/, ".d.ts"), default: target } : target;
}

function releasedManifest({ scripts, devDependencies, ...manifest }) {
  return {
    ...manifest,
    engines: manifestOf(".").engines,
    files: [...manifest.files, ...(FROM_ROOT[manifest.name] ?? [])],
    exports: withTypes(manifest.exports),
    dependencies: plainRanges(manifest.dependencies),
    optionalDependencies: plainRanges(manifest.optionalDependencies),
    peerDependencies: plainRanges(manifest.peerDependencies),
  };
}

/** No installer asks a registry for an optional peer, so such a tarball takes its siblings only from beside it. */
function withSiblingsAsPeers(manifest) {
  const needs = Object.entries(manifest.dependencies ?? {});
  const siblings = Object.fromEntries(needs.filter(([name]) => versions.has(name)));
  return {
    ...manifest,
    dependencies: Object.fromEntries(needs.filter(([name]) => !versions.has(name))),
    peerDependencies: { ...manifest.peerDependencies, ...siblings },
    peerDependenciesMeta: { ...manifest.peerDependenciesMeta, ...mapValues(siblings, () => ({ optional: true })) },
  };
}

/** tsc leaves behind what it made from a source that has since been deleted. */
function isLeftOver(folder, path) {
  const stem = /^dist[\\/](.*)\.(js|d\.ts)$/.exec(relative(folder, path))?.[1];
  const isFromTsc = stem && existsSync(join(folder, "dist", `${stem}.d.ts`));
  return isFromTsc && !existsSync(join(folder, "src", `${stem}.ts`));
}

/** Copies a package into `parent`, under its name, and gives that folder. Only a registry's keeps its siblings as dependencies. */
export function stage({ folder, manifest }, parent, { forRegistry = false } = {}) {
  const [from, to] = [join(root, folder), join(parent, manifest.name)];
  const options = { recursive: true, dereference: true, filter: (path) => !isLeftOver(from, path) };
  const notes = ["README.md", "CHANGELOG.md"].filter((name) => existsSync(join(from, name)));
  for (const name of [...manifest.files, ...notes]) cpSync(join(from, name), join(to, name), options);
  for (const name of ["LICENSE", ...(FROM_ROOT[manifest.name] ?? [])])
    cpSync(join(root, name), join(to, name), options);
  const released = releasedManifest(manifest);
  const text = JSON.stringify(forRegistry ? released : withSiblingsAsPeers(released), undefined, 2);
  writeFileSync(join(to, "package.json"), `${text}\n`);
  return to;
}

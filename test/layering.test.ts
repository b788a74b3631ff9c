import { existsSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, posix } from "node:path";
import { describe, expect, test } from "vitest";
import { workspaceFiles } from "../scripts/workspace.js";
import { repository } from "./support/shared.js";

/** Each may import from itself and from those before it. */
const GROUPS = ["core", "data", "training", "tokenizers", "predictors", "wiring", "apps", "bench", "examples"];
const BROWSER_GROUPS = ["core", "tokenizers", "predictors"];
const BROWSER_CONDITIONS = ["browser", "import", "default"];
const NODE_ONLY_LIBRARIES = ["onnxruntime-node", "sharp", "h5wasm/node"];

const read = (path: string) => readFileSync(join(repository, path), "utf8");
const files: string[] = workspaceFiles();

const packages = files
  .filter((path) => /^(packages\/[^/]+\/[^/]+|apps\/[^/]+|bench|examples)\/package\.json$/.test(path))
  .map((path) => {
    const folder = posix.dirname(path);
    const manifest = JSON.parse(read(path));
    const { dependencies, optionalDependencies, peerDependencies } = manifest;
    return {
      folder,
      manifest,
      name: manifest.name,
      group: folder.replace("packages/", "").split("/")[0],
      declared: Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies }),
      sources: files.filter((file) => /^(src|bin)\/.*\.[jt]s$/.test(posix.relative(folder, file))),
    };
  });
type Package = (typeof packages)[number];

const packageNamed = (name: string) => packages.find((candidate) => candidate.name === name);
const siblingsOf = ({ declared }: Package) => declared.flatMap((name) => packageNamed(name) ?? []);
const packageName = (specifier: string) => specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");

function importsIn(source: string) {
  const code = source.replace(/^\s*(\/\/.*|\/\*[\s\S]*?\*\/)/gm, "");
  const statement = /^(?:import|export)\s+(type\s+)?(?:[\w\s,*{}$]+\sfrom\s+)?"([^"]+)"|\bimport\(\s*"([^"]+)"/gm;
  return [...code.matchAll(statement)].map(([, type, named, dynamic]) => ({
    specifier: named ?? dynamic,
    typeOnly: Boolean(type),
  }));
}

/** The source file that a browser gets for an entry of `exports` or `imports`. */
function browserSource(owner: Package, entry: unknown): string | undefined {
  if (typeof entry === "string") return posix.join(owner.folder, entry.replace("./dist/", "./src/"));
  const chosen = Object.entries(entry ?? {}).find(([condition]) => BROWSER_CONDITIONS.includes(condition));
  return chosen && browserSource(owner, chosen[1]);
}

function resolveForBrowser(specifier: string, importer: string) {
  if (specifier.startsWith(".")) return posix.join(posix.dirname(importer), specifier);
  const isPrivate = specifier.startsWith("#");
  const owner = isPrivate
    ? packages.find(({ folder }) => importer.startsWith(`${folder}/`))
    : packageNamed(packageName(specifier));
  if (!owner) return undefined;
  const { imports, exports } = owner.manifest;
  const source = browserSource(owner, isPrivate ? imports[specifier] : exports[specifier.replace(owner.name, ".")]);
  if (!source) throw new Error(`${importer} imports ${specifier}, which has no entry for browsers`);
  return source;
}

/** Each chain of imports by which a browser would reach something that only Node has. */
function routesToNode(specifier: string, chain: readonly string[] = [], seen = new Set<string>()): string[] {
  if (isBuiltin(specifier) || NODE_ONLY_LIBRARIES.includes(specifier)) return [[...chain, specifier].join(" → ")];
  const resolved = resolveForBrowser(specifier, chain.at(-1) ?? "");
  if (!resolved || seen.has(resolved)) return [];
  seen.add(resolved);
  const file = existsSync(join(repository, resolved)) ? resolved : resolved.replace(/\.js$/, ".ts");
  return importsIn(read(file))
    .filter(({ typeOnly }) => !typeOnly)
    .flatMap((imported) => routesToNode(imported.specifier, [...chain, file], seen));
}

function cyclesFrom(start: Package, trail = [start], seen = new Set<Package>()): string[] {
  return siblingsOf(trail[trail.length - 1]).flatMap((next) => {
    if (next === start) return [[...trail, next].map(({ name }) => name).join(" → ")];
    return seen.has(next) ? [] : cyclesFrom(start, [...trail, next], seen.add(next));
  });
}

describe("the checks themselves", () => {
  test("see every form of import, and none in comments", () => {
    const source = `import a, { type B,\n  c } from "a";\nimport type { D } from "d";\nexport * from "e";\nimport "f";
      // import("no")\n/** import("no") */\nconst g = await import("g");\nexport const h = "no";`;
    expect(importsIn(source).map(({ specifier, typeOnly }) => (typeOnly ? `type ${specifier}` : specifier))).toEqual([
      "a",
      "type d",
      "e",
      "f",
      "g",
    ]);
  });

  test("find Node behind an entry that needs it", () => {
    expect(routesToNode("@reverie/base/node")).toContainEqual(
      expect.stringMatching(/writing\.ts → node:fs\/promises$/),
    );
  });
});

describe.each(packages)("$folder", (own) => {
  test("depends only on its own group and earlier ones", () => {
    expect(GROUPS).toContain(own.group);
    const later = siblingsOf(own).filter(({ group }) => GROUPS.indexOf(group) > GROUPS.indexOf(own.group));
    expect(later.map(({ name }) => name)).toEqual([]);
  });

  test("is part of no cycle", () => {
    expect(cyclesFrom(own)).toEqual([]);
  });

  test("imports only its own files and what its package.json declares", () => {
    const isAllowed = (specifier: string, file: string) => {
      if (specifier.startsWith(".")) return posix.join(posix.dirname(file), specifier).startsWith(`${own.folder}/`);
      if (specifier.startsWith("#")) return specifier in (own.manifest.imports ?? {});
      // Vite bundles a page's libraries when it is built.
      const bundled = file.includes("/src/page/") ? Object.keys(own.manifest.devDependencies) : [];
      return specifier.startsWith("node:") || [own.name, ...own.declared, ...bundled].includes(packageName(specifier));
    };
    const undeclared = own.sources.flatMap((file) =>
      importsIn(read(file))
        .filter(({ specifier }) => !isAllowed(specifier, file))
        .map(({ specifier }) => `${file} imports ${specifier}`),
    );
    expect(undeclared).toEqual([]);
  });

  if (BROWSER_GROUPS.includes(own.group)) {
    test("reaches nothing of Node's from its browser entry", () => {
      expect(routesToNode(own.name)).toEqual([]);
    });
  }
});

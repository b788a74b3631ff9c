// What users get from each package's manifest. scripts/installs.js installs the tarballs themselves.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { plainRanges } from "../scripts/stage.js";
import { filesUnder, manifestOf, publishedPackages } from "../scripts/workspace.js";
import { repository } from "./support/shared.js";

/** A user's tokenizer module may import these through that package, which does not import them itself. */
const LENT = { "@reverie/models": ["@reverie/nn"] };

const packages = publishedPackages();
const read = (path: string) => readFileSync(join(repository, path), "utf8");
const exists = (...parts: string[]) => existsSync(join(repository, ...parts));

describe.each(packages)("$folder", ({ folder, manifest }) => {
  test("depends only on what it uses", () => {
    // Vite bundles a page's libraries, so users need not install them.
    const shipped = filesUnder(`${folder}/dist`).filter((path) => !path.includes("/dist/page/"));
    const code = shipped.map(read).join("");
    const unused = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }).filter(
      (name) => !code.includes(`"${name}"`) && !code.includes(`"${name}/`),
    );
    expect(unused.filter((name) => !LENT[manifest.name]?.includes(name))).toEqual([]);
  });

  test("names each entry, and each has types", () => {
    const entries = Object.values<string>(manifest.exports).filter((path) => path !== "./package.json");
    expect(entries.filter((path) => !/^\.\/dist\/[\w/-]+\.js$/.test(path))).toEqual([]);
    expect(entries.filter((path) => !exists(folder, path.replace(/js$/, "d.ts")))).toEqual([]);
  });

  test("ships its build, its bins and its presets", () => {
    expect(manifest.files).toEqual(
      expect.arrayContaining(["dist", "bin", "presets"].filter((name) => exists(folder, name))),
    );
  });

  test("has a description, the licence, and a README with an example", () => {
    expect(manifest).toMatchObject({ description: expect.any(String), license: "MIT" });
    expect(read(`${folder}/README.md`)).toMatch(/^```(js|ts|sh)/m);
  });
});

test.each(["dependencies", "optionalDependencies"])("the root lists the %s that a git install needs", (group) => {
  const ranges = packages.flatMap(({ manifest }) => Object.entries(plainRanges(manifest[group]) ?? {}));
  const outside = ranges.filter(([name]) => !name.startsWith("@reverie/"));
  const listed = (pairs) => [...new Set(pairs.map((pair) => pair.join("@")))].sort();
  expect(listed(Object.entries(manifestOf(".")[group]))).toEqual(listed(outside));
});

test("the packages and the root, which a git install names, have one version", () => {
  expect([...new Set(packages.map(({ manifest }) => manifest.version))]).toEqual([manifestOf(".").version]);
});

test("every script reads the same in sh and in cmd.exe", () => {
  const folders = [".", "bench", "examples", "examples/vite", ...packages.map(({ folder }) => folder)];
  const commands = folders.flatMap((folder) =>
    Object.values<string>(manifestOf(folder).scripts).flatMap((line) => line.split(" && ")),
  );
  const portable = /^(node|npm|tsc|vite|vitest|biome|changeset)( [\w./:=-]+)*$/;
  expect(commands.filter((command) => !portable.test(command))).toEqual([]);
});

test("a package comes after all that it needs", () => {
  const names = packages.map(({ manifest }) => manifest.name);
  const early = packages.filter(({ manifest }, i) =>
    Object.keys(manifest.dependencies ?? {}).some((name) => names.indexOf(name) > i),
  );
  expect(early).toEqual([]);
});

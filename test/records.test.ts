// The tools behind `npm run records`, on a package and a command of their own. .ci/run compares the real records.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { command, group, lazy } from "../packages/wiring/command/dist/index.js";
import { flagFacts, listCommands } from "../scripts/records/commands.js";
import { compareRecords, formatRecord, parseRecord } from "../scripts/records/compare.js";
import { referencePage } from "../scripts/records/reference.js";
import { typeFacts } from "../scripts/records/types.js";
import { scratchFolder } from "./support/shared.js";

const folder = scratchFolder();

/** The names in each list, for a record that went through its file. */
function difference(before, after) {
  const lists = Object.entries<string[]>(compareRecords(parseRecord(formatRecord(before)), after));
  return Object.fromEntries(
    lists.flatMap(([kind, lines]) => (lines.length ? [[kind, lines.map((line) => line.split("\n")[0])]] : [])),
  );
}

describe("the record of types", () => {
  const FILES = {
    index: 'export { Model, sample } from "./model.js";',
    model: `import type { Options } from "./options.js";
      /** A model. */
      export declare class Model { #private; readonly config: { width: number }; step(count: number): void; }
      export declare function sample(options: Options): string;
      export declare function helper(): void;`,
    options: "export interface Options { seed?: number; }",
  };
  function record(from = "", to = "") {
    mkdirSync(join(folder, "lib/dist"), { recursive: true });
    for (const [name, text] of Object.entries(FILES))
      writeFileSync(join(folder, `lib/dist/${name}.d.ts`), text.replace(from, to));
    return typeFacts(folder, [{ folder: "lib", manifest: { name: "lib", exports: { ".": "./dist/index.js" } } }]);
  }

  test.each([
    ["a comment", "A model.", "The model.", {}],
    ["what no entry reaches", "helper()", "helper(x: 1)", {}],
    ["a private member", "#private;", "private cache;", {}],
    ["a lost export", "Model, sample", "sample", { removed: ["import lib Model", "lib class Model"] }],
    ["a class that is now only a type", "{ Model,", "{ type Model,", { changed: ["import lib Model"] }],
    ["a parameter's type", "count: number", "count: string", { changed: ["lib class Model.step"] }],
    ["a nested member", "width: number", "width: number; depth: number", { added: ["lib class Model.config.depth"] }],
    ["a lost option of a type that is not exported", "seed?: number;", "", { removed: ["lib type Options.seed"] }],
    ["a new option", "seed?: number;", "seed?: number; topK?: number;", { added: ["lib type Options.topK"] }],
    ["a new required option", "seed?: number;", "seed?: number; out: string;", { changed: ["lib type Options.out"] }],
  ])("sorts %s", (_, from, to, expected) => {
    expect(difference(record(), record(from, to))).toEqual(expected);
  });
});

describe("the record of flags", () => {
  const SHAPE = { fit: z.enum(["crop", "pad"]).default("crop"), count: z.int().min(1).optional().describe("a|b") };
  function commands({ aliases = { n: "count" }, ...shape } = {}) {
    const options = z.strictObject({ ...SHAPE, ...shape });
    const draw = command({ summary: "Draw", options, aliases, run: () => undefined });
    return listCommands(group({ summary: "All", commands: { draw: lazy("Draw", async () => draw) } }));
  }

  test.each([
    ["a help text", { count: SHAPE.count.describe("How many") }, {}],
    ["a new flag", { topK: z.int().optional() }, { added: ["reverie draw --top-k"] }],
    ["a new required flag", { out: z.string() }, { changed: ["reverie draw --out"] }],
    ["a default", { fit: z.enum(["crop", "pad"]).default("pad") }, { changed: ["reverie draw --fit"] }],
    ["a limit", { count: z.int().min(2).optional() }, { changed: ["reverie draw --count"] }],
    ["a lost choice", { fit: z.enum(["crop"]).default("crop") }, { removed: ["reverie draw --fit pad"] }],
    ["a lost alias", { aliases: {} }, { removed: ["reverie draw -n"] }],
  ])("sorts %s", async (_, change, expected) => {
    expect(difference(flagFacts(await commands()), flagFacts(await commands(change)))).toEqual(expected);
  });

  test("has a page that lists each flag and alias", async () => {
    const page = referencePage(await commands());
    expect(page).toContain("| `--fit FIT` | (crop, pad; default: crop) |\n| `--count N` | a\\|b |");
    expect(page).toContain("Also accepted: `-n` (`--count`).");
  });
});

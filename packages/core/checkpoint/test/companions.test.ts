import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { isModelFolder, readJsonBeside } from "../src/index.js";
import { expectRefusal } from "./support.js";

const folder = scratchFolder();
const weights = join(folder, "model.safetensors");

test("another library's config.json may be larger than ours, and have a byte order mark", async () => {
  const config = { vocabulary: "x".repeat(2_000_000) };
  writeFileSync(join(folder, "config.json"), `\ufeff${JSON.stringify(config)}`);
  expect(await isModelFolder(folder)).toBe(false);
  expect(await readJsonBeside(weights, "config.json")).toEqual(config);
});

test("a missing file is nothing, and a damaged one is refused by name", async () => {
  expect(await readJsonBeside(weights, "vocab.json")).toBeUndefined();
  writeFileSync(join(folder, "vocab.json"), '{"a": 1');
  await expectRefusal(readJsonBeside(weights, "vocab.json"), /vocab\.json: not valid JSON/);
});

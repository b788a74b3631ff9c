import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { listPresets, readPreset } from "../src/node/index.js";

const folder = scratchFolder();
const presets = pathToFileURL(folder);
writeFileSync(join(folder, "tiny.yaml"), "width: 8");
writeFileSync(join(folder, "mine.json"), '{ "width": 16 }');

test("a name is a preset, and a path is a file", async () => {
  expect(await listPresets(presets)).toEqual(["tiny"]);
  expect(await readPreset(presets, "tiny")).toEqual({ value: { width: 8 }, source: "preset tiny" });
  expect((await readPreset(presets, join(folder, "mine.json"))).value).toEqual({ width: 16 });
});

test("an unknown name gets the nearest preset", async () => {
  await expect(readPreset(presets, "tiney")).rejects.toThrow('tiney: no such preset; did you mean "tiny"?');
});

test("a file without settings is refused", async () => {
  writeFileSync(join(folder, "empty.yml"), "# to do\n");
  await expect(readPreset(presets, join(folder, "empty.yml"))).rejects.toThrow(/empty\.yml: holds no settings; /);
});

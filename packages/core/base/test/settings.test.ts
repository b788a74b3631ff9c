import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { scratchFolder } from "../../../../test/support/shared.js";
import { decodeSettings, InputError, mergeSettings, parseSettings, settingsFromAssignments } from "../src/index.js";
import { readSettings } from "../src/node/index.js";

const Schema = z.strictObject({
  width: z.int().positive().default(8),
  stride: z.union([z.int(), z.array(z.int()).length(3)]).optional(),
  attention: z.enum(["full", "sparse", "off"]).optional(),
  train: z.strictObject({ rate: z.number(), average: z.boolean().optional() }).optional(),
});
const decode = (text, name = "run.yaml") => decodeSettings(Buffer.from(text), name);
const parse = ({ value, source }) => parseSettings(Schema, value, source);

describe("files as people save them", () => {
  const text = "# é\nname: café\nrate: 1e-4\n";
  const utf16 = (text) => Buffer.from(text, "utf16le");

  test.each([
    ["a byte-order mark and CRLF", `\ufeff${text.replaceAll("\n", "\r\n")}`],
    ["CR", text.replaceAll("\n", "\r")],
    ["UTF-16", utf16(`\ufeff${text}`)],
    ["UTF-16 without a mark", utf16(text)],
    ["big-endian UTF-16", utf16(`\ufeff${text}`).swap16()],
    ["Windows-1252", Buffer.from(text, "latin1")],
    [
      "JSON with comments, tabs and a trailing comma",
      '// top\n{\n\t"name":"café", /* a\nb */\n\t"rate": 1E-4, // c\n}',
    ],
  ])("%s", (_, saved) => expect(decode(saved).value).toEqual({ name: "café", rate: 1e-4 }));

  test("anchors and merge keys", () => {
    const { value } = decode("a: &a {x: 1, y: 1}\nb: &b {x: 2, z: *a}\nc:\n  y: 10_000\n  <<: [*a, *b]\n");
    expect(value.c).toEqual({ x: 1, y: 10_000, z: { x: 1, y: 1 } });
    expect(decode("a: &n 1\nb: &b [*n]\nc: &n 2\nd: *b\ne: *n").value).toMatchObject({ d: [1], e: 2 });
  });

  test("yes and off are booleans only where the schema wants one", () => {
    const settings = parse(decode("attention: off\ntrain: {rate: 1, average: Yes}"));
    expect(settings).toMatchObject({ attention: "off", train: { average: true } });
  });

  test("no-break spaces are spaces around keys, and kept within values", () => {
    expect(decode("a:\n\u00a0\u00a0b:\u00a0x\u00a0y").value).toEqual({ a: { b: "x\u00a0y" } });
  });

  test("an empty file sets nothing", () => expect(decode("# nothing\n").value).toEqual({}));

  test("any JSON object is read as JSON.parse reads it", () => {
    const objects = fc.dictionary(fc.string(), fc.jsonValue({ maxDepth: 3, stringUnit: "binary" }));
    const property = fc.property(objects, fc.constantFrom("", "  ", "\t"), (object, indent) => {
      const json = JSON.stringify(object, undefined, indent);
      expect(decode(json, "a.json").value).toEqual(JSON.parse(json));
    });
    fc.assert(property, { seed: 1 });
  });
});

describe("a wrong file names its line and field", () => {
  test.each([
    [
      "width: 8\ntrain:\n  rate: 1\n  avrage: true",
      'run.yaml:4: train.avrage: unknown setting; did you mean "average"?',
    ],
    ["rate: 1", 'run.yaml:1: rate: unknown setting; did you mean "train.rate"?'],
    ["widht: 1\nzzzzzz: 2", /:1: widht: .*"width"\?\nrun.yaml:2: zzzzzz: unknown setting; choose from width, stride/],
    ["\nwidth: wide", 'run.yaml:2: width: expected a number, got "wide"'],
    ["width: 0", "run.yaml:1: width: expected more than 0, got 0"],
    ["width: 1.5", "expected a whole number, got 1.5"],
    ["\ntrain: {}", "run.yaml:2: train.rate: missing; give a number"],
    ["attention: spars", 'attention: "spars" is not a choice; did you mean "sparse"?'],
    ["stride:\n  - 1\n  - x\n  - 2", 'run.yaml:3: stride[1]: expected a number, got "x"'],
    ["stride: x", 'stride: expected a number or a list, got "x"'],
    ["width: 1\nwidth: 2", 'run.yaml:2: "width" is set twice'],
    ["width: 1\ntrain:\n\trate: 2", /run.yaml:3: not valid YAML or JSON/],
    ["width: *none", "run.yaml:1: *none has no anchor"],
    ["width: 1\n---\nwidth: 2", "run.yaml:2: a second document"],
    ["- 1", "run.yaml:1: expected named settings"],
    ["__proto__: {width: 1}", "__proto__: unknown setting"],
  ])("%j", (text, message) => {
    expect(() => parse(decode(text))).toThrow(message);
    expect(() => parse(decode(text))).toThrow(InputError);
  });
});

describe("limits", () => {
  const nested = (levels) => `a: ${"[".repeat(levels - 1)}${"]".repeat(levels - 1)}`;

  test("32 levels", () => {
    expect(decode(nested(32)).value).toHaveProperty("a");
    for (const text of [nested(33), nested(20_000), "a: &a [*a]"])
      expect(() => decode(text)).toThrow(/limit of 32 levels/);
  });

  test("aliases that multiply", () => {
    const lines = Array.from({ length: 12 }, (_, i) => `a${i + 1}: &a${i + 1} [${`*a${i},`.repeat(9)}]`);
    expect(() => decode(`a0: &a0 x\n${lines.join("\n")}`)).toThrow(/aliases expand past the limit/);
  });

  const path = join(scratchFolder(), "run.yaml");
  test("1 MB", async () => {
    await expect(readSettings(path)).rejects.toThrow(/run.yaml: no such file/);
    writeFileSync(path, "a: 1\n#".padEnd(1_000_000));
    expect((await readSettings(path)).value).toEqual({ a: 1 });
    writeFileSync(path, "a: 1\n#".padEnd(1_000_001));
    await expect(readSettings(path)).rejects.toThrow(/limit of 1 MB/);
  });
});

describe("layers", () => {
  const preset = { value: { width: 4, stride: [1, 1, 1], train: { rate: 1, average: true } }, source: "preset tiny" };

  test("merge groups, replace lists and skip undefined", () => {
    const flags = { value: { width: undefined }, source: "flags" };
    const merged = mergeSettings(
      preset,
      decode("stride: [2, 4, 4]"),
      flags,
      settingsFromAssignments(["train.rate=3e-4"]),
    );
    expect(parse(merged)).toEqual({ width: 4, stride: [2, 4, 4], train: { rate: 3e-4, average: true } });
    expect(preset.value.train.rate).toBe(1);
  });

  test("blame the layer that set the field", () => {
    const merged = mergeSettings(preset, decode("\nwidth: 0"), settingsFromAssignments(["train.rte=1", "stride=2"]));
    expect(() => parse(merged)).toThrow(/^run.yaml:2: width: .*\n--set train.rte=1: train.rte: .*"rate"\?$/);
  });

  test("assignments take YAML values, and other text as typed", () => {
    const { value } = settingsFromAssignments([
      "a=[1, 2]",
      "b=false",
      "c=take #2: x=y",
      "d=",
      "e='5'",
      "f=-.5",
      "__proto__.g=1",
    ]);
    expect(value).toEqual({ a: [1, 2], b: false, c: "take #2: x=y", d: "", e: "5", f: -0.5, ["__proto__"]: { g: 1 } });
    for (const wrong of ["width", "a..b=1"])
      expect(() => settingsFromAssignments([wrong])).toThrow(/expected key=value/);
  });
});

test("the setting that chooses between forms is named with its choices", () => {
  const Forms = z.discriminatedUnion("form", [
    z.strictObject({ form: z.literal("video") }),
    z.strictObject({ form: z.literal("image") }),
  ]);
  expect(() => parseSettings(Forms, { form: "Image" }, "a")).toThrow(
    'a: form: "Image" is not a choice; did you mean "image"?',
  );
  expect(() => parseSettings(Forms, {}, "a")).toThrow("a: form: missing; choose from video, image");
});

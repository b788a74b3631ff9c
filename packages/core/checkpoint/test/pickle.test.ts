import { truncateSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { unsignedBytes } from "../src/bytes.js";
import { encodePickle, readPickle } from "../src/index.js";
import { bytes, checkDamage, expectRefusal, fixture, fixtureBytes, spelled } from "./support.js";

const folder = scratchFolder();

describe.each([0, 1, 2, 3, 4, 5])("protocol %i", (protocol) => {
  const name = `protocol-${protocol}.pkl`;

  test("gives the data that Python wrote, and a call as its name alone", async () => {
    expect(await spelled(await readPickle(fixture(name)))).toEqual({
      scalars: [null, true, false, 0, 255, 65535, -1, 2 ** 31, -(2 ** 40), 2n ** 70n, 0.1, -Infinity],
      text: "é\\u0041\n猫🎞",
      bytes: [[0, 128, 255], [], [1]].map((values) => ["uint8", [values.length], values]),
      tuples: [[], [1], [1, 2], [1, 2, 3], [1, 2, 3, 4]],
      sets: [[1], [2]],
      ordered: { b: 1, a: 2 },
      counter: { [2 ** 33]: 2 },
      default: { a: [1] },
      args: { rate: 3e-4, stride: [2, 4, 4], on: true },
      keys: { "__main__.Callback": 1, "[1,2]": 2, ["__proto__"]: 3 },
      shared: [[1], [1]],
      loop: { name: "loop", self: null },
      command: { pythonCall: "posix.system", args: ["echo > unpickled"], state: null },
      zeroAxes: 1.5,
      matrix: ["float32", [2, 3], [0, 1, 2, 3, 4, 5]],
      fortran: ["int16", [2, 3], [0, 1, 2, 3, 4, 5]],
      long: ["int16", [300], [...Array(300).keys()]],
    });
  });

  test("damage is refused by name", () =>
    checkDamage(fixtureBytes(name), async (file) => spelled(await readPickle(file)), 100));
});

test("reads Python 2's strings, ordered dictionaries and old-style instances", async () => {
  const ordered = "ccollections\nOrderedDict\n((l(lS'a\\x41\\n'\naL5L\naatR";
  expect(await readPickle(bytes(`(${ordered}U\x01\xe9(im\nC\n(dS'x'\nI01\nsbl.`))).toEqual([
    { "aA\n": 5 },
    "é",
    { x: true },
  ]);
});

test("what is written is read back", async () => {
  const leaves = [
    fc.constant(null),
    fc.boolean(),
    fc.maxSafeInteger(),
    fc.integer(),
    fc.double(),
    fc.string({ unit: "grapheme" }),
  ];
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 3 }, ...leaves, fc.array(tie("value")), fc.dictionary(fc.string(), tie("value"))),
  }));
  const property = fc.asyncProperty(value, async (data) => {
    expect(await readPickle(encodePickle(data))).toEqual(data);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

test("whole numbers are written as floats on request", () => {
  expect(encodePickle(1)).toEqual(bytes("\x80\x03J\x01\0\0\0."));
  expect(encodePickle(1, { floats: true })).toEqual(bytes("\x80\x03G\x3f\xf0\0\0\0\0\0\0."));
});

test("a byte string of 5 GB stays in the file, and what follows it is read", async () => {
  const path = join(folder, "huge.pkl");
  const file = await open(path, "w");
  await file.writev([bytes("\x80\x04\x8e"), unsignedBytes(5e9, 8)]);
  await file.write(bytes("K\x07\x86."), 0, 4, 11 + 5e9);
  await file.close();
  const [blob, after] = await readPickle(path);
  expect([blob.shape, after]).toEqual([[5e9], 7]);
  await expectRefusal(blob.read(), /5 GB/);
});

describe("limits", () => {
  test("nesting", () => expectRefusal(readPickle(bytes(`N${"\x85".repeat(20_000)}.`)), /limit of 200 levels/));

  test("shared values that multiply", () =>
    expectRefusal(readPickle(bytes(`N${`q\0(${"h\0".repeat(100)}t`.repeat(6)}.`)), /expands past the limit/));

  test("text that would not fit in a header", async () => {
    const path = join(folder, "text.pkl");
    writeFileSync(path, Buffer.concat([bytes("X"), unsignedBytes(2e8, 4)]));
    truncateSync(path, 3e8);
    await expectRefusal(readPickle(path), /text\.pkl: its header is larger than the limit of 100 MB/);
  });

  test("a newer protocol", () => expectRefusal(readPickle(bytes("\x80\x06N.")), /protocol 6 is not supported/));
});

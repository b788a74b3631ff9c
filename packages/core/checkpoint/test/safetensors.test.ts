import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { unsignedBytes } from "../src/bytes.js";
import { encodeSafetensors, NdArray, openSafetensors, readArrays, writeSafetensors } from "../src/index.js";
import { anyArray, bytes, checkDamage, expectRefusal, floats, mapOf, spelled } from "./support.js";

const folder = scratchFolder();
const sample = mapOf({ a: NdArray.from(Uint8Array.of(1), [1], "bool"), b: floats([1]) });
const fileOf = (header, body = "") => {
  const json = JSON.stringify(header);
  return Buffer.concat([unsignedBytes(json.length, 8), bytes(json + body)]);
};

test("the layout is the format's, with wide types first and the data aligned", async () => {
  const header =
    '{"b":{"dtype":"F32","shape":[1],"data_offsets":[0,4]},"a":{"dtype":"BOOL","shape":[1],"data_offsets":[4,5]}}';
  expect(await encodeSafetensors(sample)).toEqual(bytes(`\x70\0\0\0\0\0\0\0${header.padEnd(112)}\0\0\x80\x3f\x01`));
});

test("what is written is read back, and order changes no byte", async () => {
  const names = fc.string({ unit: "grapheme" });
  const property = fc.asyncProperty(
    fc.dictionary(names, anyArray),
    fc.dictionary(names, names),
    async (named, metadata) => {
      const file = await encodeSafetensors(mapOf(named), metadata);
      const opened = await openSafetensors(file);
      expect(await readArrays(opened.arrays)).toEqual(mapOf(named));
      expect(opened.metadata).toEqual(metadata);
      const reversed = (object) => Object.entries(object).reverse();
      expect(await encodeSafetensors(new Map(reversed(named)), Object.fromEntries(reversed(metadata)))).toEqual(file);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test("damage is refused by name", async () => {
  const read = async (file) => readArrays((await openSafetensors(file)).arrays);
  await checkDamage(await encodeSafetensors(sample, { step: "3" }), read);
});

test("an array beyond 4 GB is read without the rest", async () => {
  const path = join(folder, "huge.safetensors");
  const header = fileOf({
    huge: { dtype: "U8", shape: [5e9], data_offsets: [0, 5e9] },
    last: { dtype: "U8", shape: [2], data_offsets: [5e9, 5e9 + 2] },
  });
  const file = await open(path, "w");
  await file.write(header);
  await file.write(Uint8Array.of(7, 8), 0, 2, header.length + 5e9);
  await file.close();
  expect(await spelled((await openSafetensors(path)).arrays.get("last"))).toEqual(["uint8", [2], [7, 8]]);
});

test("refusals name their cause", async () => {
  const entry = (fields) =>
    openSafetensors(fileOf({ x: { dtype: "U8", shape: [2], data_offsets: [0, 2], ...fields } }, "ab"));
  await expectRefusal(openSafetensors(Buffer.concat([unsignedBytes(1e8 + 1, 8), bytes("{")])), /limit of 100 MB/);
  await expectRefusal(entry({ data_offsets: [1, 3] }), /"x" claims more bytes than the file holds/);
  await expectRefusal(entry({ shape: [3] }), /"x" has 2 bytes, which is not uint8 \[3\]/);
  await expectRefusal(entry({ dtype: "F8_E4M3" }), /unsupported type F8_E4M3/);
});

test("a failed write leaves the earlier file, and nothing else", async () => {
  const path = join(folder, "kept", "model.safetensors");
  await writeSafetensors(path, sample);
  const failing = { dtype: "float32", shape: [1], read: () => Promise.reject(new Error("lost")) };
  await expect(writeSafetensors(path, mapOf({ failing }))).rejects.toThrow("lost");
  expect(new Uint8Array(readFileSync(path))).toEqual(await encodeSafetensors(sample));
  expect(readdirSync(join(folder, "kept"))).toEqual(["model.safetensors"]);
});

test("a file that is replaced after opening is not mixed with the old one", async () => {
  const path = join(folder, "replaced.safetensors");
  writeFileSync(path, await encodeSafetensors(sample));
  const { arrays } = await openSafetensors(path);
  await writeSafetensors(path, sample);
  await expect(readArrays(arrays)).rejects.toThrow(/changed while it was being read/);
});

import { InputError } from "@reverie/base";
import { encodeNpy, encodeSafetensors, NdArray, openSafetensors, readArrays } from "@reverie/checkpoint";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { packBits, unpackBits } from "../src/bits.js";
import { decodeVideo, encodeCodeFile, encodeVideo, readCodeFile, readNpyCodes } from "../src/index.js";
import { contents, footage, verbatim } from "./support.js";

const tokenizer = verbatim([2, 1, 1], 4);
const video = footage([2, 3, 5, 3, 2]);
const file = (bytes: Uint8Array, name = "clip.codes") => new File([bytes.slice()], name);
const encoded = () => encodeCodeFile("clip.codes", tokenizer, video, { fps: 12.5 });

async function withHeader(changes: Record<string, string>) {
  const { arrays, metadata } = await openSafetensors(file(await encoded()));
  return file(await encodeSafetensors(await readArrays(arrays), { ...metadata, ...changes }));
}

describe("packed codes", () => {
  test("lie lowest bit first", () => {
    expect([...packBits([511, 0, 1, 3], [512, 4])]).toEqual([0b11111111, 0b00001001, 0b00110000]);
  });

  test("come back, for codebooks of any sizes", () => {
    const sizes = fc.array(fc.integer({ min: 1, max: 2 ** 20 }), { minLength: 1, maxLength: 4 });
    const property = fc.property(sizes, fc.array(fc.nat(), { minLength: 1 }), (codebooks, draws) => {
      const codes = draws.flatMap((draw) => codebooks.map((size) => draw % size));
      expect([...unpackBits(packBits(codes, codebooks), draws.length, codebooks)]).toEqual(codes);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe("a code file", () => {
  test("gives back the video, its length and its rate", async () => {
    const { codes, frames, fps } = await readCodeFile(file(await encoded()), tokenizer);
    expect({ frames, fps }).toEqual({ frames: 5, fps: 12.5 });
    expect(await contents(await decodeVideo(tokenizer, codes, { frames }))).toEqual(await contents(video));
  });

  test("keeps the layout of version 1", async () => {
    const { arrays, metadata } = await openSafetensors(file(await encoded()));
    expect(metadata).toEqual({
      format: "reverie-codes",
      version: "1",
      tokenizer: "verbatim",
      codebooks: "5,9,13,17,21,25",
      clips: "2",
      frames: "5",
      rows: "3",
      columns: "2",
      fps: "12.5",
    });
    // 12 positions of 3 + 4 + 4 + 5 + 5 + 5 bits.
    expect(arrays.get("codes")?.shape).toEqual([4, 39]);
  });

  test("is refused by another tokenizer, and both are named", async () => {
    const reading = readCodeFile(file(await encoded()), verbatim([2, 1, 1], 4, "other"));
    await expect(reading).rejects.toThrow("clip.codes: made by the tokenizer verbatim, not by other");
  });

  test.each([
    [{ version: "2" }, /format version 2, and this release reads up to 1; update/],
    [{ format: "pt" }, /holds no codes of video/],
    [{ frames: "9" }, /damaged/],
    [{ rows: "1000000000" }, /damaged/],
    [{ clips: "many" }, /clips/],
    [{ codebooks: "8,16,16,32,32,32" }, /made with codebooks of size 8,16/],
  ])("with %o is refused", async (changes, message) => {
    await expect(readCodeFile(await withHeader(changes), tokenizer)).rejects.toThrow(message);
  });

  test("cut short anywhere is bad input", async () => {
    const bytes = await encoded();
    for (let length = 0; length < bytes.length; length += 7) {
      await expect(readCodeFile(file(bytes.subarray(0, length)), tokenizer)).rejects.toBeInstanceOf(InputError);
    }
  });
});

describe("plain .npy codes", () => {
  const npy = (values: Int32Array | Float32Array, shape: number[]) =>
    file(encodeNpy(NdArray.from(values, shape)), "codes.npy");

  test("are written when the name asks for them", async () => {
    const stored = await readCodeFile(file(await encodeCodeFile("a.NPY", tokenizer, video), "a.NPY"), tokenizer);
    expect(await Promise.all([...stored.codes].map(contents))).toEqual([
      await contents(await encodeVideo(tokenizer, video)),
    ]);
  });

  test.each([
    [
      [1, 2, 3],
      [1, 1, 2, 3, 1],
    ],
    [
      [1, 2, 1, 3],
      [1, 2, 1, 3, 1],
    ],
  ])("of shape %j have one codebook", async (shape, expected) => {
    expect((await readNpyCodes(npy(new Int32Array(6), shape), [4])).shape).toEqual(expected);
  });

  test.each([
    [new Int32Array(6), [2, 3], /holds shape \[2, 3\]; save codes as/],
    [new Int32Array(2), [1, 1, 1, 1, 2], /save codes as \[clips, frames, rows, columns, 1\]/],
    [Int32Array.of(4), [1, 1, 1], /codes.npy: 4 is outside 0 to 3/],
    [Float32Array.of(0.5), [1, 1, 1], /save codes, not their vectors/],
  ])("case %# is refused", async (values, shape, message) => {
    await expect(readNpyCodes(npy(values, shape), [4])).rejects.toThrow(message);
  });
});

import { expect, test } from "vitest";
import { encodeSoundCodes, readSoundCodes } from "../src/index.js";

const coder = (name: string, codebooks = [44, 3]) => ({ codebooks, identity: async () => name });
const stored = { codes: Int32Array.of(43, 0, 7, 2, 0, 1), samples: 900, peak: 0.25 };
const file = async (name: string) =>
  new File([Uint8Array.from(await encodeSoundCodes(name, coder("one"), stored))], name);

test("packed codes keep their length and peak, and name their tokenizer", async () => {
  expect(await readSoundCodes(await file("a.codes"), coder("one"))).toEqual(stored);
  await expect(readSoundCodes(await file("a.codes"), coder("two"))).rejects.toThrow(/made by the tokenizer one/);
});

test("a plain array is checked for its shape and range", async () => {
  expect(await readSoundCodes(await file("a.npy"), coder("two"))).toEqual({ codes: stored.codes });
  await expect(readSoundCodes(await file("a.npy"), coder("two", [44]))).rejects.toThrow(/shape \[3, 2\]/);
  await expect(readSoundCodes(await file("a.npy"), coder("two", [40, 3]))).rejects.toThrow(/a\.npy.*43/);
});

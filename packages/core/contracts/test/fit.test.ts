import { tensor } from "@reverie/tensor";
import { expect, test } from "vitest";
import { assertTokenizer, identityOf, latentGrid, requireCodes, requireLatents } from "../src/index.js";
import { verbatim } from "./support.js";

const tokenizer = verbatim([2, 1, 1], 4);

test("the latent grid divides a clip by the strides, or offers sizes that would do", () => {
  const spec = { stride: [2, 4, 8], window: 4 } as const;
  expect(latentGrid(spec, { frames: 8, height: 12, width: 16 })).toEqual([4, 3, 2]);
  expect(() => latentGrid(spec, { height: 62, width: 62 })).toThrow("use size 56x60 or 64x64");
  expect(() => latentGrid(spec, { height: 2, width: 2 })).toThrow(/use size 8x4$/);
  expect(() => latentGrid(spec, { frames: 6, height: 8, width: 8 })).toThrow("use 4 or 8");
});

test.each([
  [undefined, /mine.js: not a tokenizer/],
  [{ ...tokenizer, spec: undefined }, /spec/],
  [{ ...tokenizer, spec: { ...tokenizer.spec, window: 3 } }, /window.*multiple of the time stride/],
  [{ ...tokenizer, spec: { ...tokenizer.spec, codebook: [2] } }, /codebooks/],
  [{ ...tokenizer, decode: undefined }, /encode needs decode/],
  [{ ...tokenizer, identity: "mine" }, /identity is no function/],
  [{ ...tokenizer, vectors: () => 0 }, /vectors needs spec.latentWidth/],
  [{ spec: { stride: [1, 1, 1], window: 1 } }, /identity is missing.*\n.*needs encode and decode/],
])("faulty tokenizer %# is told what it lacks", (value, message) => {
  expect(() => assertTokenizer(value, "mine.js")).toThrow(message);
});

test("a tokenizer is held to all that a predictor needs", () => {
  expect(requireCodes(tokenizer, { ...tokenizer.spec, timeStride: 2 })).toBe(tokenizer);
  expect(() => requireCodes(tokenizer, { by: "PixelCNN", codebooks: [512], timeStride: 1 })).toThrow(
    /PixelCNN expects codebooks of size 512, but the tokenizer has 5, 9.*and time stride 1, but the tokenizer has 2/,
  );
  expect(() => requireCodes(tokenizer, { vectors: true })).toThrow("the codes' vectors, but the tokenizer has none");
  expect(() => requireLatents(tokenizer)).toThrow("the tokenizer has only codes");
});

test("an identity changes with the settings and with any weight", async () => {
  const of = (beam: number, last: number) => identityOf("mine", { beam }, [tensor([1, 2]), tensor([last])]);
  expect(await of(1, 3)).toMatch(/^mine-[\da-f]{16}$/);
  expect(new Set([await of(1, 3), await of(1, 3), await of(2, 3), await of(1, 4)]).size).toBe(3);
});

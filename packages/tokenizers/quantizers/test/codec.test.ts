import { readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "@reverie/base";
import { randomKey, tensor } from "@reverie/tensor";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { type QuantizerSettings, VectorCodec } from "../src/index.js";
import { trainCodec } from "../src/node/index.js";
import { expectClose, gaussian } from "./support.js";

const folder = scratchFolder();
let runs = 0;
const newFolder = () => join(folder, String(runs++));

async function trained(...[vectors, options]: [Parameters<typeof trainCodec>[0], object]) {
  const out = newFolder();
  await trainCodec(vectors, { out, ...options });
  return VectorCodec.load(out);
}

describe("training", () => {
  // At two bits a dimension, no quantizer of normal values gets below 0.0625, and the best scalar one gets 0.1175.
  test.each([
    [{ method: "vq", codebooks: 1, bits: 8, learning: "ema" }, 0.125],
    [{ method: "product", start: "uniform", gradient: "nsvq" }, 0.125],
    [{ method: "residual", start: "batch", gradient: "rotation" }, 0.125],
    [{ method: "residual", learning: "ema" }, 0.125],
    [{ method: "additive" }, 0.12],
    [{ method: "additive", learning: "ema", start: "batch", decay: 0.95 }, 0.125],
    [{ method: "fsq", codebooks: 1, levels: [4, 4, 4, 4] }, 0.16],
    [{ method: "lfq", codebooks: 1, bits: 4 }, 0.39],
  ] satisfies [QuantizerSettings, number][])("%j nears the best held-out error", async (given, limit) => {
    const settings = { codebooks: 2, bits: 4, ...given, training: { batch: 256, validateEvery: 1000 } };
    const codec = await trained(await gaussian(8192, 4, 1), { settings, steps: 250 });
    const scores = await codec.evaluate(await gaussian(4096, 4, 2));
    expect(scores.baselineMse).toBeCloseTo(1, 1);
    expect(scores.mse).toBeGreaterThan(0.0625);
    expect(scores.mse).toBeLessThan(limit);
    for (const { usage } of scores.codebooks) expect(usage).toBeGreaterThan(0.9);
  });

  test("learns as many rows as it has codes by heart, in any units", async () => {
    const vectors = (await gaussian(8, 3, 1)).mul(1e-9).add(1e-7);
    const { mse, baselineMse } = await (await trained(vectors, { settings: { bits: 3 }, steps: 100 })).evaluate(
      vectors,
    );
    expect(mse / baselineMse).toBeLessThan(1e-3);
  });

  test("takes rows that are all the same", async () => {
    const vectors = tensor(new Float32Array(128).fill(7), [64, 2]);
    const codec = await trained(vectors, { settings: { method: "additive", codebooks: 2, bits: 2 }, steps: 30 });
    expectClose(await (await codec.decode(await codec.encode(vectors))).floats(), await vectors.floats());
  });

  test("a paused run resumes to the same weights, and another can start from them", async () => {
    const vectors = await gaussian(512, 4, 1);
    const options = { settings: { method: "residual", codebooks: 2, bits: 3, learning: "ema" }, steps: 12 } as const;
    const [whole, paused] = [newFolder(), newFolder()];
    await trainCodec(vectors, { ...options, out: whole });
    await trainCodec(vectors, { ...options, out: paused, stopAt: 5 });
    await trainCodec(vectors, { ...options, out: paused, resume: true });
    const [a, b] = [whole, paused].map((run) => readFileSync(join(run, "model.safetensors")));
    expect(a.equals(b)).toBe(true);

    const [first, tuned] = [await VectorCodec.load(whole), await trained(vectors, { init: whole, steps: 1 })];
    const codes = await first.encode(vectors);
    expectClose(await (await tuned.decode(codes)).floats(), await (await first.decode(codes)).floats(), 0.2);
  });
});

describe("a codec", () => {
  const codec = new VectorCodec({ width: 2, quantizer: { method: "product", codebooks: 2, bits: 2 } }, randomKey(0));

  test("keeps leading axes, and scores what it decodes, over several chunks", async () => {
    const vectors = (await gaussian(5000, 2, 1)).reshape([50, 100, 2]);
    const decoded = await codec.decode(await codec.encode(vectors));
    expect(decoded.shape).toEqual([50, 100, 2]);
    const { mse, rows, bitsPerVector } = await codec.evaluate(vectors);
    expect([rows, bitsPerVector]).toEqual([5000, 4]);
    expect(mse).toBeCloseTo(await decoded.sub(vectors).square().mean().item(), 4);
  });

  test.each([
    ["encode", [0, 0, 0, NaN], [2, 2], /vectors: row 1, column 1 is NaN/],
    ["evaluate", [-Infinity, 0], [1, 2], /row 0, column 0 is -Infinity/],
    ["encode", [0, 9.97e36], [1, 2], /column 1 is 9.97e\+36, beyond/],
    ["encode", [0, 0, 0], [1, 3], /has width 3, but the quantizer takes 2/],
    ["encode", [0, 0], [2], /has shape \[2\]; reshape/],
    ["decode", [0, 4], [1, 2], /codes: row 0, column 1 is 4, but codes are whole numbers from 0 to 3/],
    ["decode", [-1, 0], [1, 2], /is -1, but/],
    ["decode", [0.5, 0], [1, 2], /is 0.5, but/],
    ["decode", [0, 0, 0], [1, 3], /has 3 codes a row, but the quantizer has 2/],
  ] as const)("%s refuses %j of shape %j", async (verb, values, shape, message) => {
    const refused = codec[verb](tensor([...values], shape));
    await expect(refused).rejects.toThrow(InputError);
    await expect(refused).rejects.toThrow(message);
  });
});

import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "@reverie/base";
import { listPresets, readPreset } from "@reverie/base/node";
import { encodeNpy, NdArray } from "@reverie/checkpoint";
import { training } from "@reverie/nn";
import type { CodeBatch } from "@reverie/priors";
import { evaluatePrior, readCodes } from "@reverie/priors/node";
import { compile, randomKey, stack, type Tensor, tensor } from "@reverie/tensor";
import { createTrainStep } from "@reverie/train";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { shadeTokenizer } from "../../videogpt/test/support.js";
import { PixelCnn, pixelCnnLoss } from "../src/index.js";
import { PixelCnnPreset, trainPixelCnn } from "../src/node/index.js";

const SMALL = { width: 8, layers: 2, firstKernel: 5, headWidth: 16 };
const key = randomKey(0);
const folder = scratchFolder();

const plain = (codebooks: number[], classes: string[] = []) => ({
  data: { classes, codes: { height: 3, width: 4, codebooks } },
});

function randomCodes(shape: number[], size: number) {
  const random = key.random();
  const length = shape.reduce((a, b) => a * b);
  return tensor(
    Int32Array.from({ length }, () => random.integer(size)),
    shape,
  );
}

/** The later codebooks' outputs start at zero, which would hide what they depend on. */
async function trained(prior: PixelCnn, batch: CodeBatch, steps: number) {
  const objectives = [{ loss: (given: CodeBatch) => pixelCnnLoss(prior, given) }];
  const step = createTrainStep({ model: prior, settings: { rate: 2e-2 }, objectives });
  const losses: number[] = [];
  for (let i = 0; i < steps; i++) losses.push((await step([batch])).metrics.loss);
  await step.dispose();
  return losses;
}

describe("on a grid that is not square, with two codebooks and earlier frames", async () => {
  const shape = [1, 2, 3, 4, 2];
  const prior = new PixelCnn({ ...SMALL, context: 1 }, plain([5, 5]), key);
  await trained(prior, { codes: randomCodes(shape, 5) }, 3);
  const logitsOf = compile((codes: Tensor) => stack(prior.forward({ codes }), 4));

  test("a code changes the very next prediction, and none up to its own", async () => {
    const codes = await randomCodes(shape, 5).ints();
    const before = await (await logitsOf(tensor(codes, shape))).floats();
    for (let place = 0; place < codes.length; place++) {
      const after = await (await logitsOf(tensor(codes.with(place, (codes[place] + 1) % 5), shape))).floats();
      const first = after.findIndex((logit, i) => Math.abs(logit - before[i]) > 1e-6);
      const endsRow = place % 8 >= 6 && place % 2 === 1;
      if (endsRow) expect(first === -1 || first >= 5 * (place + 1), `code ${place}`).toBe(true);
      else expect(Math.floor(first / 5), `code ${place}`).toBe(place + 1);
    }
  });

  test("the sampler's likeliest codes are those of the whole network, after a prefix too", async () => {
    for (const prefix of [undefined, randomCodes([1, 1, 3, 4, 2], 5)]) {
      const known = prefix?.size ?? 0;
      const codes = await prior.sample({ key, prefix, frames: prefix ? 1 : 2, temperature: 0 });
      const likeliest = await (await logitsOf(codes)).argmax(-1).ints();
      expect((await codes.ints()).subarray(known)).toEqual(likeliest.subarray(known));
    }
  });

  test("repeating the previous frame keeps the probabilities whole, in the first frame too", async () => {
    const totals = await (await logitsOf(randomCodes(shape, 5))).exp().sum(-1).floats();
    for (const total of totals) expect(total).toBeCloseTo(1, 5);
  });

  test("the same key draws the same codes, and another key others", async () => {
    const draw = async (seed: number) => (await prior.sample({ key: randomKey(seed), count: 2 })).ints();
    expect(await draw(1)).toEqual(await draw(1));
    expect(await draw(1)).not.toEqual(await draw(2));
  });
});

test("it overfits a picture for each class, and draws each on request", async () => {
  const prior = new PixelCnn({ ...SMALL, classCond: true }, plain([6], ["cat", "dog"]), key);
  const codes = randomCodes([2, 1, 3, 4, 1], 6);
  const losses = await trained(prior, { codes, labels: tensor(Int32Array.of(0, 1)) }, 80);
  expect(losses[0]).toBeGreaterThan(1);
  expect(losses.at(-1)).toBeLessThan(0.02);
  const drawn = await prior.sample({ key, count: 2, class: ["dog", "cat"], temperature: 0 });
  expect(await drawn.ints()).toEqual(await codes.flip(0).ints());
  await expect(prior.sample({ key, class: "dgo" })).rejects.toThrow(/no class "dgo".*dog/);
});

test("it learns plain codes in the original's layout, and beats their frequencies on those held out", async () => {
  // Each picture counts on from a random code, so all codes are as common as each other.
  const random = key.random();
  const pictures = Array.from({ length: 100 }, () => random.integer(4));
  const values = Int32Array.from(pictures.flatMap((start) => Array.from({ length: 9 }, (_, i) => (start + i) % 4)));
  const [data, out] = [join(folder, "codes.npy"), join(folder, "run")];
  await writeFile(data, encodeNpy(NdArray.from(values, [100, 1, 3, 3])));
  await trainPixelCnn({
    data,
    out,
    steps: 60,
    settings: { ...SMALL, dropout: 0, training: { optimizer: "adam", rate: 2e-2 } },
  });

  const prior = await PixelCnn.load(out);
  const { bitsPerCode, baselines } = await evaluatePrior(prior, await readCodes(data));
  expect(baselines.frequencies).toBeGreaterThan(1.9);
  // Only the first code of nine is open, and it holds two bits.
  expect(bitsPerCode).toBeGreaterThan(0.15);
  expect(bitsPerCode).toBeLessThan(0.4);
  expect(() => prior.input).toThrow(/trained on plain codes/);
});

test("dropout acts in training alone", async () => {
  const batch = { codes: randomCodes([2, 1, 3, 4, 1], 5) };
  const [without, dropping] = [0, 0.5].map((dropout) => new PixelCnn({ ...SMALL, dropout }, plain([5]), key));
  const loss = await pixelCnnLoss(without, batch, training(key)).loss.item();
  expect(await pixelCnnLoss(dropping, batch).loss.item()).toBe(loss);
  expect(await pixelCnnLoss(dropping, batch, training(key)).loss.item()).not.toBe(loss);
});

test("a tokenizer of clips gives exactly the frames asked for, from an opening of any length", async () => {
  const prior = new PixelCnn(SMALL, { tokenizer: shadeTokenizer({ stride: 2, window: 4 }) }, key);
  for (const length of [0, 1, 6]) {
    const opening = length > 0 ? tensor(new Float32Array(3 * length * 64), [1, 3, length, 8, 8]) : undefined;
    const runs: number[] = [];
    for await (const run of prior.rollout(opening, { key, frames: 7 })) runs.push(run.shape[2]);
    expect(runs).toEqual([4, 3]);
  }
});

test("what it cannot do is refused with the remedy", async () => {
  const prior = new PixelCnn(SMALL, plain([5]), key);
  const prefix = randomCodes([1, 1, 3, 4, 1], 5);
  await expect(prior.sample({ key, prefix })).rejects.toThrow(/continues nothing.*context=1/);
  await expect(prior.sample({ key, frames: Infinity })).rejects.toThrow(InputError);
  await expect(prior.sample({ key, class: "cat" })).rejects.toThrow(/without classes/);
  await expect(prior.sample({ key, signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
  expect(() => new PixelCnn({ kernel: 4 }, plain([5]))).toThrow(/kernel.*odd/);
  expect(() => new PixelCnn({ classCond: true }, plain([5]))).toThrow(/the data has no classes/);
});

test("every preset is valid", async () => {
  const presets = new URL("../presets/", import.meta.url);
  expect(await listPresets(presets)).toEqual(["original", "small", "tiny"]);
  for (const name of await listPresets(presets)) PixelCnnPreset.parse((await readPreset(presets, name)).value);
});

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { listPresets, readPreset } from "@reverie/base/node";
import { encodeNpy, NdArray } from "@reverie/checkpoint";
import { openDataset } from "@reverie/datasets";
import { evaluatePrior, readCodes } from "@reverie/priors/node";
import { randomKey, variablesOf } from "@reverie/tensor";
import { VqVae } from "@reverie/vqvae";
import { VqVaePreset } from "@reverie/vqvae/node";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { VideoGpt, videoGptLoss } from "../src/index.js";
import { trainVideoGpt, VideoGptPreset } from "../src/node/index.js";
import { PRESETS } from "../src/node/train.js";
import { fill, gather, randomCodes, randomPrior, SMALL, SMALL_RESNET, shadeTokenizer } from "./support.js";

const folder = scratchFolder();
process.env.REVERIE_CACHE = join(folder, "cache");
const settings = { ...SMALL, training: { batch: 4, rate: 0.02, validateEvery: 1000 } };

async function saveCodes(name, codes) {
  writeFileSync(join(folder, name), encodeNpy(NdArray.from(await codes.ints(), codes.shape)));
  return join(folder, name);
}

test("lateWeight weighs each latent frame's loss by a power of its number", async () => {
  const prior = randomPrior({ lateWeight: 2 });
  const codes = randomCodes([2, ...prior.grid, 1]);
  const [a, b, c, d] = await prior.surprise({ codes }).mean([0, 2, 3, 4]).floats();
  expect(await videoGptLoss(prior, { codes }).loss.item()).toBeCloseTo((a + 4 * b + 9 * c + 16 * d) / 30, 4);
});

test("overfits plain codes of two codebooks, and continues them exactly after reloading", async () => {
  const clip = await randomCodes([4 * 2 * 2 * 2]).ints();
  const shape = [3, 4, 2, 2, 2];
  const codes = fill(new Int32Array(3 * clip.length), shape, ([, t, y, x, m]) => clip[((t * 2 + y) * 2 + x) * 2 + m]);
  const data = await saveCodes("same.npy", codes);
  const out = join(folder, "overfit");
  await trainVideoGpt({ data, out, settings, steps: 80 });

  const prior = await VideoGpt.load(out);
  const { bitsPerCode, baselines, protocol } = await evaluatePrior(prior, await readCodes(data));
  expect(bitsPerCode).toBeLessThan(0.1);
  expect(baselines.repeat).toBeGreaterThan(2);
  expect(protocol).toMatchObject({ split: "test", windows: 1, fittedWindows: 2, contextFrames: 1 });
  expect(await (await prior.sample({ key: randomKey(0), temperature: 0 })).ints()).toEqual(clip);
  await expect(gather(prior.rollout(undefined, { frames: 1, key: randomKey(0) }))).rejects.toThrow(/plain codes/);
});

test("the last tenth of a single clip is held out from the model's baselines", async () => {
  const codes = fill(new Int32Array(100 * 4), [1, 100, 2, 2], ([, t]) => Number(t >= 90));
  const file = await readCodes(await saveCodes("halves.npy", codes));
  const { bitsPerCode, baselines } = await evaluatePrior(new VideoGpt(SMALL, { data: file }), file);
  expect(bitsPerCode).toBeCloseTo(1, 5);
  // 87 training windows of 3 scored frames of 4 codes never held a 1.
  expect(baselines.frequencies).toBeCloseTo(Math.log2(87 * 12 + 2), 5);
});

test.each([
  ["single frames", shadeTokenizer(), {}],
  ["windows", shadeTokenizer({ books: 2, stride: 2 }), { attnType: "sparse", sparse: { block: 2 }, dropout: 0.1 }],
  ["a given frame", shadeTokenizer(), { nCondFrames: 1, resnet: SMALL_RESNET, attnDropout: 0.1 }],
])("trains on footage with a user's tokenizer of %s", async (name, tokenizer, own) => {
  const out = join(folder, name);
  const { model } = await trainVideoGpt({
    data: "synth:balls",
    size: 16,
    out,
    tokenizer,
    steps: 10,
    settings: { ...settings, ...own },
  });
  const loaded = await VideoGpt.load(out, { tokenizer });
  const dataset = await openDataset("synth:balls", { size: 16, window: 4 });
  const scores = await evaluatePrior(loaded, dataset, { limit: 8 });
  expect(scores).toEqual(await evaluatePrior(model, dataset, { limit: 8 }));
  expect(scores.bitsPerCode).toBeLessThan(2.5);
  expect(readFileSync(join(out, "report.html"), "utf8")).toContain("Held-out openings");
  await expect(VideoGpt.load(out, { tokenizer: shadeTokenizer({ books: 3 }) })).rejects.toThrow(
    /trained with the tokenizer shades/,
  );
  await dataset.dispose();
});

test("a preset's window grows to fit the tokenizer, and the user's own is refused", async () => {
  const data = await saveCodes("long.npy", randomCodes([2, 8, 2, 2, 1]));
  const options = { data, out: join(folder, "fitted"), tokenizer: shadeTokenizer({ window: 4 }), steps: 1 };
  await expect(trainVideoGpt({ ...options, settings: { sequenceLength: 6 } })).rejects.toThrow(
    /sequenceLength: .* use 4 or 8/,
  );
  const { model } = await trainVideoGpt({ ...options, settings: { hiddenDim: 12, layers: 1 } });
  expect(model.config.sequenceLength).toBe(8);
});

test("every preset builds with its own tokenizer, which is saved beside the prior and not among its weights", async () => {
  const built = new Map();
  for (const config of await listPresets(PRESETS)) {
    const {
      training,
      tokenizer: own,
      tokenizerShare,
      ...model
    } = VideoGptPreset.parse((await readPreset(PRESETS, config)).value);
    const { data, training: _, ...network } = VqVaePreset.parse(own);
    const tokenizer = new VqVae(network);
    built.set(config, new VideoGpt(model, { tokenizer, data: { preprocessing: { size: data.size } } }));
  }
  expect(built.get("bair").grid).toEqual([4, 32, 32]);
  expect([...variablesOf(built.get("bair").resnet).values()].reduce((sum, { size }) => sum + size, 0)).toBe(33_890_144);
  await built.get("tiny").save(join(folder, "tiny"));
  expect(existsSync(join(folder, "tiny", "tokenizer", "model.safetensors"))).toBe(true);
  const loaded = await VideoGpt.load(join(folder, "tiny"), {
    tokenizer: await VqVae.load(join(folder, "tiny", "tokenizer")),
  });
  expect([...variablesOf(loaded).keys()].filter((name) => /encoder|decoder|quant/.test(name))).toEqual([]);
});

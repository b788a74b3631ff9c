// Any tokenizer with any quantizer under any prior, through the built packages, as a user would combine them.
import { execFile } from "node:child_process";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { decodeVideo, encodeVideo, requireCodes } from "../packages/core/contracts/dist/index.js";
import { randomKey } from "../packages/core/tensor/dist/index.js";
import { writeWorld } from "../packages/data/datasets/dist/index.js";
import { readVideo } from "../packages/data/media/dist/index.js";
import { QuantizerConfig } from "../packages/tokenizers/quantizers/dist/index.js";
import { loadTokenizer, trainModel } from "../packages/wiring/models/dist/index.js";
import { predictorKind, predictors, tokenizers } from "../packages/wiring/models/dist/table.js";
import { continuation } from "./support/continuation.js";
import { repository, scratchFolder } from "./support/shared.js";

const SIZE = 16;
const STEPS = 2;
const training = { batch: 2, rate: 1e-2 };

const TOKENIZERS = {
  video: ["vqvae", { architecture: "video", width: 4, blocks: 0, stride: [1, 8, 8], window: 2 }],
  image: ["vqvae", { architecture: "image", width: 4, innerWidth: 2, blocks: 1, stride: 8 }],
  river: ["vqvae", { architecture: "river", width: 2, stride: 8 }],
  vqgan: [
    "vqgan",
    {
      ...{ fold: 8, width: 4, multipliers: [1], blocks: 0, groups: 0, middleAttention: false, bottleneck: 4 },
      loss: { start: 0, discriminator: { width: 2, layers: 1 } },
    },
  ],
} as const;

/** Emu3's are slower to compile, so each is tried with one quantizer. Last comes the shape of a clip's codes. */
const EMU3_TOKENIZERS = {
  causal: [{ fold: 8, width: 4, groups: 2, multipliers: [1], blocks: 1, timeStride: 2, window: 2 }, [2, 2, 2, 1]],
  sprite: [{ size: { width: SIZE, height: SIZE }, side: 6, width: 4 }, [4, 1, 1, 3]],
};

const QUANTIZERS = {
  vq: { bits: 3 },
  residual: { bits: 2, codebooks: 2, beam: 2 },
  product: { bits: 2, codebooks: 2 },
  additive: { bits: 2, codebooks: 2, beam: 2 },
  fsq: { levels: [3, 3] },
  lfq: { bits: 3 },
};

const PRIORS = {
  videogpt: { sequenceLength: 4, hiddenDim: 6, heads: 1, layers: 1, dropout: 0, attnDropout: 0 },
  pixelcnn: { width: 4, layers: 1, firstKernel: 3, headWidth: 4, context: 1 },
};

const ALL_PRIORS = { ...PRIORS, emu3: { frames: 4, width: 4, innerWidth: 4, heads: 2, keyHeads: 1, layers: 1 } };

/** These take latents, and so no notice of the quantizer. */
const FLOW = { architecture: "convolution", width: 8, midDepth: 1, sequenceLength: 3, sampling: { steps: 2 } };
const FLOW_MODELS = ["river", "yoda"];

const folder = scratchFolder();
const data = join(folder, "balls");
const clip = join(data, "test", "00000");
/** What each saved prior made of the clip before it was saved. */
const made = new Map<string, unknown>();

beforeAll(async () => {
  vi.stubEnv("REVERIE_CACHE", join(folder, "cache"));
  await writeWorld("balls", data, { clips: 2, frames: 4, size: SIZE });
});
afterAll(() => vi.unstubAllEnvs());

async function trainTokenizer(name: string, kind: string, settings: object) {
  const [config, out] = [join(folder, `${name}.json`), join(folder, name)];
  await writeFile(config, JSON.stringify({ ...settings, latentWidth: 4, training }));
  expect(await trainModel(kind, { data, out, config, steps: STEPS })).toMatchObject({ step: STEPS, skipped: 0 });
  return out;
}

async function checkUnderEveryPrior(name: string, location: string, grid: number[], priors: object) {
  const tokenizer = requireCodes(await loadTokenizer(location));
  const video = await readVideo(clip);
  const codes = await encodeVideo(tokenizer, video);
  expect(codes.shape).toEqual([1, ...grid]);
  expect((await decodeVideo(tokenizer, codes)).shape).toEqual(video.shape);

  for (const [kind, settings] of Object.entries(priors)) {
    const out = join(folder, `${name}-${kind}`);
    const config = { value: { ...settings, training }, source: kind };
    const { model, ...run } = await (await predictorKind(kind)).train({
      data,
      out,
      config,
      tokenizer,
      size: SIZE,
      steps: STEPS,
    });
    expect(run, kind).toMatchObject({ step: STEPS, skipped: 0 });
    expect(run.validation?.bitsPerCode, kind).toBeGreaterThan(0);

    const result = await continuation(model, clip);
    expect(result.shape, kind).toEqual([1, 3, 2, SIZE, SIZE]);
    expect(result.pixels.every(Number.isFinite), kind).toBe(true);
    expect(new Set(result.pixels).size, kind).toBeGreaterThan(1);
    made.set(out, result);
    await model.dispose();
  }
  await tokenizer.dispose?.();
}

test("the lists here leave out no kind of model and no method", () => {
  const covered = new Set([...Object.values(TOKENIZERS).map(([kind]) => kind), "vae", "emu3vq"]);
  expect([...covered].sort()).toEqual([...tokenizers.keys()].sort());
  expect([...Object.keys(ALL_PRIORS), ...FLOW_MODELS].sort()).toEqual([...predictors.keys()].sort());
  expect(Object.keys(QUANTIZERS).sort()).toEqual(QuantizerConfig.shape.method.unwrap().options.toSorted());
});

describe.each(Object.entries(TOKENIZERS))("the %s tokenizer", (architecture, [kind, settings]) => {
  test.each(Object.entries(QUANTIZERS))("with %s codes fits every prior", async (method, quantizer) => {
    const name = `${architecture}-${method}`;
    const location = await trainTokenizer(name, kind, { ...settings, quantizer: { method, ...quantizer } });
    await checkUnderEveryPrior(name, location, [4, 2, 2, "codebooks" in quantizer ? quantizer.codebooks : 1], PRIORS);
  });
});

test("a user's own tokenizer fits every prior", () =>
  checkUnderEveryPrior("own", join(repository, "examples/dist/own-tokenizer.js"), [4, 2, 2, 3], ALL_PRIORS));

test.each(Object.entries(EMU3_TOKENIZERS))(
  "Emu3's %s tokenizer fits every prior",
  async (architecture, [settings, grid]) => {
    const location = await trainTokenizer(architecture, "emu3vq", {
      architecture,
      ...settings,
      quantizer: { bits: 3, start: "kmeans" },
    });
    await checkUnderEveryPrior(architecture, location, grid, ALL_PRIORS);
  },
);

test.each(Object.keys(TOKENIZERS))("the %s tokenizer's latents fit every flow model", async (architecture) => {
  const tokenizer = await loadTokenizer(join(folder, `${architecture}-vq`));
  for (const kind of FLOW_MODELS) {
    const [out, config] = [join(folder, `${architecture}-${kind}`), { value: { ...FLOW, training }, source: kind }];
    const { model, ...run } = await (await predictorKind(kind)).train({ data, out, config, tokenizer, steps: STEPS });
    expect(run, kind).toMatchObject({ step: STEPS, skipped: 0 });
    const { value } = await model.rollout(await readVideo(clip), { frames: 1, key: randomKey(0) }).next();
    expect(value.shape, kind).toEqual([1, 3, 1, SIZE, SIZE]);
    expect((await value.floats()).every(Number.isFinite), kind).toBe(true);
    await model.dispose();
  }
  await tokenizer.dispose?.();
});

test("every prior refuses a tokenizer that has only latents", async () => {
  const tokenizer = await trainTokenizer("vae", "vae", { blocks: [{ width: 4, stride: 2 }] });
  for (const kind of Object.keys(ALL_PRIORS)) {
    const run = trainModel(kind, { data, out: join(folder, `vae-${kind}`), tokenizer, steps: STEPS });
    await expect(run).rejects.toThrow(/expects codes, but the tokenizer has only latents/);
  }
});

test("a new process makes the same frames from the saved folders alone", async () => {
  expect(made.size).toBeGreaterThan(0);
  const script = join(repository, "test/support/reload.js");
  const { stdout } = await promisify(execFile)(process.execPath, [script, clip, ...made.keys()], {
    maxBuffer: 2 ** 26,
  });
  expect(JSON.parse(stdout)).toEqual(JSON.parse(JSON.stringify(Object.fromEntries(made))));
});

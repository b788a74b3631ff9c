import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "@reverie/base";
import { type DiscreteTokenizer, encodeCodeFile } from "@reverie/contracts";
import { encodePng, type Frame, readVideo, writeVideo } from "@reverie/media";
import { compile, randomKey, type Tensor, tensor } from "@reverie/tensor";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { collage } from "../src/collage.js";
import {
  DataSettings,
  decodeFile,
  evaluateTokenizer,
  openTokenizerData,
  reconstructionRecipe,
  withPreprocessing,
  withStillsFallback,
} from "../src/index.js";
import { randomPatches } from "../src/patches.js";
import { pooledPsnr } from "../src/scores.js";

const folder = scratchFolder();
const clip = join(folder, "clip");
vi.stubEnv("REVERIE_CACHE", join(folder, "cache"));
afterAll(() => vi.unstubAllEnvs());

const grey = (level: number): Frame => ({ width: 16, height: 16, data: new Uint8Array(16 * 16 * 3).fill(level) });
const decibels = (error: number) => 20 * Math.log10(255 / error);

/** Keeps the mean of each 4×4 cell, rounded to a multiple of 17 grey levels. */
const coarse: DiscreteTokenizer = {
  spec: { stride: [1, 4, 4], window: 1, codebooks: [16] },
  identity: () => "coarse",
  encode: compile((video: Tensor) => {
    const cells = video.rearrange("b c t (h y) (w x) -> b t h w 1 (c y x)", { y: 4, x: 4 });
    return cells.mean(-1).add(1).mul(7.5).round().cast("int32");
  }),
  decode: compile((codes: Tensor) => {
    const levels = codes.cast("float32").div(7.5).sub(1);
    const cells = levels.broadcastTo(codes.shape.with(-1, 48));
    return cells.rearrange("b t h w (c y x) -> b c t (h y) (w x)", { y: 4, x: 4 });
  }),
};

// Training sees the levels 102 and 119 equally often, validation 121, and the test split 123.
const levels = Array.from({ length: 160 }, (_, t) => (t < 68 ? 102 : t < 136 ? 119 : t < 144 ? 121 : 123));
beforeAll(() => writeVideo(clip, levels.map(grey)));

describe("scores", () => {
  test("are of the last tenth, with the baseline and the code use from the training split", async () => {
    const dataset = await openTokenizerData(coarse, clip, { cuts: false });
    const scores = await evaluateTokenizer(coarse, dataset).finally(() => dataset.dispose());
    expect(scores.psnr).toBeCloseTo(decibels(123 - 119), 2);
    expect(scores.baseline.psnr).toBeCloseTo(decibels(123 - 110.5), 2);
    expect(scores.ssim).toBeGreaterThan(scores.baseline.ssim);
    expect(scores.bitsPerPixel).toBe(4 / 16);
    expect(scores.codebooks).toEqual([{ size: 16, usage: 2 / 16, perplexity: expect.closeTo(2) }]);
    expect(scores.protocol).toMatchObject({ tokenizer: "coarse", split: "test", frames: 16, trainingFrames: 136 });
  });

  test("in training never read the test split", async () => {
    const dataset = await openTokenizerData(coarse, clip, { cuts: false });
    const { validation, batches } = await reconstructionRecipe(coarse, dataset, DataSettings.parse({ patch: 8 }));
    expect(await validation.run()).toEqual({ psnr: expect.closeTo(decibels(121 - 119), 2) });
    const { video } = await (await batches({ key: randomKey(0), batchSize: 64 })).batch(0);
    await dataset.dispose();
    expect(video.shape).toEqual([64, 3, 1, 8, 8]);
    expect(new Set((await video.floats()).map((value) => Math.round((value + 1) * 127.5)))).toEqual(
      new Set([102, 119]),
    );
  });

  test("pool errors, so that easy frames do not hide a hard one", () => {
    expect(pooledPsnr([Infinity, 20])).toBeCloseTo(23.01);
  });
});

describe("footage", () => {
  test("is prepared as in training, but for the crop and what is asked for", () => {
    const preprocessing = { size: { width: 8, height: 8 }, fps: 5, crop: { x: 0, y: 0, width: 4, height: 4 } };
    expect(withPreprocessing({ ...coarse, preprocessing }, { fps: 7 })).toEqual({ size: preprocessing.size, fps: 7 });
  });

  test("of a size that the strides do not divide is refused before it is opened", async () => {
    await expect(openTokenizerData(coarse, "nowhere.mp4", { size: 30 })).rejects.toThrow("use size 28x28 or 32x32");
  });

  test("falls back to a preset for images only if it is images", async () => {
    const [photos, short] = [join(folder, "photos"), join(folder, "short.gif")];
    await mkdir(photos);
    for (const name of ["cat", "dog", "owl"]) await writeFile(join(photos, `${name}.png`), await encodePng(grey(9)));
    const chosen = async (data: string) => {
      const open = async (preset: string) => {
        const spec = { ...coarse.spec, window: preset === "video" ? 4 : 1 };
        return { preset, dataset: await openTokenizerData({ ...coarse, spec }, data, { cuts: false }) };
      };
      const { preset, dataset } = await withStillsFallback(data, open, { video: "video", image: "image" });
      await dataset.dispose();
      return preset;
    };
    expect([await chosen(clip), await chosen(photos), await chosen(join(photos, "cat.png"))]).toEqual([
      "video",
      "image",
      "image",
    ]);
    await writeVideo(short, [grey(1), grey(90), grey(200)]);
    await expect(chosen(short)).rejects.toThrow(/has 3 frames, but 4 are needed/);
    const failing = (preset: string) => Promise.reject(new InputError(`no ${preset}`));
    await expect(withStillsFallback(photos, failing, { video: "a", image: "b" })).rejects.toThrow(
      "as video: no a\nas single images: no b",
    );
  });
});

test("patches lie on the latent grid, and reach every part of the frame", async () => {
  const [clips, side] = [200, 16];
  const places = Float32Array.from({ length: clips * side * side }, (_, i) => i % (side * side));
  const patches = await randomPatches(tensor(places, [clips, 1, 1, side, side]), 7, [1, 4, 4], randomKey(0));
  expect(patches.shape).toEqual([clips, 1, 1, 8, 8]);
  const values = await patches.floats();
  const corners = [0, 4, 8].flatMap((y) => [0, 4, 8].map((x) => y * side + x));
  expect(new Set(values.filter((_, i) => i % 64 === 0))).toEqual(new Set(corners));
  expect(values.every((value, i) => value === values[i - (i % 64)] + ((i >> 3) % 8) * side + (i % 8))).toBe(true);
});

describe("a collage", () => {
  // Two clips of two grey frames. The second has a white square in the middle of each.
  const area = 16 * 16;
  const inSquare = (i: number) => [i % 16, (i >> 4) % 16].every((at) => at >= 6 && at < 10);
  const values = Float32Array.from({ length: 12 * area }, (_, i) => Number(i >= 6 * area && inSquare(i)));
  const video = () => tensor(values.slice(), [2, 3, 2, 16, 16]);

  test("pastes the whole of what differs, at one place in every frame and colour, and leaves the rest", async () => {
    const places = new Set<string>();
    for (let seed = 0; seed < 20; seed++) {
      const pasted = await (await collage(video(), 1, randomKey(seed))).floats();
      const changed = [0, 1, 2, 3, 4, 5].map((plane) =>
        [...pasted.subarray(plane * area, (plane + 1) * area)].flatMap((value, i) => (value === 0 ? [] : [i])),
      );
      expect(changed[0].length).toBe(16);
      expect(new Set(changed.map(String)).size).toBe(1);
      expect(Math.max(...pasted)).toBeLessThanOrEqual(1);
      places.add(String(changed[0]));
    }
    expect(places.size).toBeGreaterThan(10);
  });

  test("depends on its key alone, and at a share of 0 changes nothing", async () => {
    const made = async (share: number) => (await collage(video(), share, randomKey(1))).floats();
    expect(await made(1)).toEqual(await made(1));
    expect(await made(0)).toEqual(values);
  });
});

test("a code file decodes to frames", async () => {
  const [codes, out] = [join(folder, "clip.codes"), join(folder, "decoded")];
  await writeFile(codes, await encodeCodeFile(codes, coarse, await readVideo(clip, { frames: 3 }), { fps: 5 }));
  await expect(decodeFile(coarse, "clip.mp4", out)).rejects.toThrow("this is footage, not codes");
  expect(await decodeFile(coarse, codes, out)).toMatchObject({ frames: 3, width: 16, height: 16, fps: 5 });
  expect(await (await readVideo(out)).floats()).toEqual(await (await readVideo(clip, { frames: 3 })).floats());
});

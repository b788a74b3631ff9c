import { join } from "node:path";
import { parseSettings } from "@reverie/base";
import { listPresets, readPreset } from "@reverie/base/node";
import { Linear } from "@reverie/nn";
import { full, normal, parametersOf, randomKey, tensor } from "@reverie/tensor";
import { createTrainStep } from "@reverie/train";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { Gan, interpolate, sampleImages } from "../src/index.js";
import { Critic } from "../src/network.js";
import { GanPreset, ganObjectives } from "../src/node/index.js";
import { findNearest } from "../src/node/nearest.js";
import { patchDistance } from "../src/node/patches.js";
import { PRESETS } from "../src/node/presets.js";

const scratch = scratchFolder();
const key = randomKey(1);
const count = (network: object) => [...parametersOf(network).values()].reduce((sum, x) => sum + x.size, 0);
const SMALL = {
  image: { width: 8, height: 4 },
  noiseWidth: 4,
  generator: { layers: [{ width: 8, stride: 2 }] },
} as const;

async function build(name: string) {
  const { value, source } = await readPreset(PRESETS, name);
  const { critic, loss, data, training, ...settings } = parseSettings(GanPreset, value, source);
  const gan = new Gan(settings);
  return { gan, critic: new Critic(gan.config, critic, key) };
}

describe("presets", () => {
  test("each generator draws what its critic takes", async () => {
    for (const name of await listPresets(PRESETS)) {
      const { gan, critic } = await build(name);
      const { image, grey, noiseWidth } = gan.config;
      const pictures = gan.generator.forward(full([2, noiseWidth], 0));
      expect(pictures.shape, name).toEqual([2, grey ? 1 : 3, image.height, image.width]);
      expect(critic.forward(pictures).shape, name).toEqual([2]);
    }
  });

  // Worked out from the book's sizes: 5×5 kernels, a bias in every layer, and two numbers for each unit of batch norm.
  const convs = (...widths: number[]) => widths.slice(1).reduce((sum, out, i) => sum + 25 * widths[i] * out + out, 0);
  test.each([
    ["gan-camels", 103 * 3136 + convs(64, 128, 64, 64, 1) + 2 * 256, convs(1, 64, 64, 128, 128) + 2049],
    ["wgan-horses", 103 * 2048 + convs(128, 128, 64, 32, 3) + 2 * 224, convs(3, 32, 64, 128, 128) + 2049],
    ["wgan-gp-celeba", 103 * 8192 + convs(512, 256, 128, 64, 3) + 2 * 448, convs(3, 64, 128, 256, 512) + 8193],
  ])("%s has the book's layers", async (name, generator, critic) => {
    const built = await build(name);
    expect([count(built.gan.generator), count(built.critic)]).toEqual([generator, critic]);
  });

  test("a size that the strides do not divide, and batch norm under the penalty, are refused", async () => {
    expect(() => new Gan({ ...SMALL, image: { width: 9, height: 4 } })).toThrow(/image\.width.*use 10/);
    const { value } = await readPreset(PRESETS, "tiny");
    const normed = { ...value, critic: { layers: [{ width: 4, stride: 2 }], batchNorm: 0.9 } };
    expect(() => parseSettings(GanPreset, normed, "file")).toThrow(/critic\.batchNorm.*each picture alone/);
  });
});

describe("training", () => {
  test.each([
    ["gan", 4],
    ["wgan", 4],
    ["wgan-gp", 2],
  ] as const)(
    "%s moves its samples to the data, with %i updates of the critic in two rounds",
    async (kind, updates) => {
      const [generator, critic] = [new Linear(1, 1, {}, key), new Linear(1, 1, {}, key.fold("critic"))];
      const objectives = ganObjectives(
        { generator, critic, noiseWidth: 1 },
        { kind, clip: 0.05, penalty: 0.1, criticRate: 0.1 },
      );
      const step = createTrainStep({ model: generator, objectives, settings: { rate: 0.02, betas: [0, 0.99] } });
      const batch = { real: [full([32, 1], 3), full([32, 1], 3)] };
      expect(objectives[0].rounds?.(batch)).toHaveLength(updates);
      for (let n = 0; n < 400; n++) await step([batch], { rateShare: 1 - n / 400 });
      await step.dispose();
      expect(
        Math.abs(
          (await generator
            .forward(normal(key, [500, 1]))
            .mean()
            .item()) - 3,
        ),
      ).toBeLessThan(0.5);
    },
  );

  test.each(["wgan", "wgan-gp"] as const)("only the WGAN clips its critic: %s", async (kind) => {
    const [generator, critic] = [new Linear(1, 4, {}, key), new Linear(4, 1, {}, key.fold("critic"))];
    const step = createTrainStep({
      model: generator,
      objectives: ganObjectives({ generator, critic, noiseWidth: 1 }, { kind }),
    });
    await step([{ real: [full([2, 4], 1)] }]);
    await step.dispose();
    expect(Math.max(...(await critic.weight.floats()).map(Math.abs)) <= 0.01).toBe(kind === "wgan");
  });
});

test("a saved model draws the same, and a walk goes from one sample to the next", async () => {
  const gan = new Gan({ ...SMALL, grey: true }, key);
  await gan.save(join(scratch, "model"));
  const loaded = await Gan.load(join(scratch, "model"));
  const samples = await sampleImages(gan, { key, count: 3 });
  expect(samples.shape).toEqual([3, 3, 1, 4, 8]);
  const walks = await interpolate(loaded, { key, count: 2, frames: 5 });
  const gap = (frame: number, first: number) =>
    walks
      .slice(2, frame, frame + 1)
      .sub(samples.slice(0, first, first + 2))
      .abs()
      .max()
      .item();
  expect(Math.max(await gap(0, 0), await gap(4, 1))).toBeLessThan(1e-6);
  expect(await gap(2, 0)).toBeGreaterThan(1e-4);
  await Promise.all([gan.dispose(), loaded.dispose()]);
});

test("a patch lies on the pictures' commonest colour, at a place that the noise chooses", async () => {
  const gan = new Gan({ ...SMALL, image: { width: 32, height: 16 }, generator: { ...SMALL.generator, patch: 8 } });
  await gan.generator.placement?.fit(tensor([1, 1, 1, 1, 1, 1, -1, -1, -1], [3, 3, 1, 1]));
  const ink = (await gan.decode(tensor([-1, 0, 0, 0, 1, 0, 0, 0], [2, 4]))).neg().add(1);
  const halves = await ink.rearrange("b c t h (half w) -> b half (c t h w)", { half: 2 }).sum(2).floats();
  expect([...halves].map((sum) => sum > 0)).toEqual([true, false, false, true]);
  await gan.dispose();
});

test("the nearest picture is found across batches", async () => {
  const shades = (...values: number[]) =>
    tensor(
      values.flatMap((x) => [x, x, x]),
      [values.length, 3, 1, 1, 1],
    );
  const batches = [
    { name: "a", video: shades(-1, 0.5) },
    { name: "b", video: shades(1, 0.75, -0.5) },
  ];
  const { pictures, matches } = await findNearest(shades(0.5, -0.25), batches);
  expect(await pictures.floats()).toEqual(await shades(0.5, -0.5).floats());
  expect(matches).toEqual([
    { distance: 0, batch: { name: "a" }, index: 1 },
    { distance: 0.125, batch: { name: "b" }, index: 2 },
  ]);
});

test("the patch distance puts other pictures of a kind nearer than their mean", () => {
  const random = key.random();
  const pictures = (level: () => number) =>
    Array.from({ length: 20 }, () => ({ width: 16, height: 16, data: Uint8Array.from({ length: 768 }, level) }));
  const [first, second] = [0, 1].map(() => pictures(() => random.integer(256)));
  expect(patchDistance(first, first)).toBe(0);
  expect(patchDistance(first, second)).toBeLessThan(
    patchDistance(
      first,
      pictures(() => 128),
    ) / 5,
  );
});

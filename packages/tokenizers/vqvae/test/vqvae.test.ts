import { join } from "node:path";
import { parseSettings } from "@reverie/base";
import { readPreset } from "@reverie/base/node";
import { mse } from "@reverie/nn";
import { compile, Parameter, randomKey, type Tensor, tensor, valueAndGrad, variablesOf } from "@reverie/tensor";
import { createTrainStep } from "@reverie/train";
import { afterAll, describe, expect, test, vi } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { VqVae, vqVaeLoss } from "../src/index.js";
import { SameConv, SameConvTranspose } from "../src/network/same-conv.js";
import { trainVqVae, VqVaePreset, vqVaePresets } from "../src/node/index.js";
import { PRESETS } from "../src/node/presets.js";
import { SMALL } from "./support.js";

const folder = scratchFolder();
vi.stubEnv("REVERIE_CACHE", join(folder, "cache"));
afterAll(() => vi.unstubAllEnvs());

/** Drifting stripes, of another colour in each clip. */
function stripes(shape: readonly number[]) {
  const [, , frames, height, width] = shape;
  const values = Float32Array.from({ length: shape.reduce((a, b) => a * b) }, (_, i) => {
    const plane = Math.floor(i / (height * width));
    return 0.8 * Math.sin((i % width) / 3 + (plane % frames) / 4 + 2 * Math.floor(plane / frames));
  });
  return tensor(values, shape);
}

describe.each(Object.values(SMALL))("the $architecture VQ-VAE", (settings) => {
  test("overfits a tiny batch, and is the same after saving", async () => {
    const model = new VqVae({ ...settings, quantizer: { size: 8, learning: "gradient" } });
    const video = stripes([2, 3, model.spec.window, 16, 16]);
    const step = createTrainStep<Tensor>({
      model: model.network,
      settings: { rate: 0.01 },
      objectives: [
        {
          loss: (batch, { key, mode }) => vqVaeLoss(model, batch, key, mode),
          apply: (statistics) => model.network.quantizer.update(statistics),
        },
      ],
    });
    for (let i = 0; i < 200; i++) await step([video]);
    const codes = await model.encode(video);
    const grey = await video.square().mean().item();
    expect(await mse(await model.decode(codes), video).item()).toBeLessThan(grey / 10);

    await model.save(join(folder, settings.architecture));
    const loaded = await VqVae.load(join(folder, settings.architecture));
    expect(await loaded.identity()).toBe(await model.identity());
    expect(await loaded.identity()).not.toBe(await new VqVae(model.config).identity());
    expect(await (await loaded.encode(video)).ints()).toEqual(await codes.ints());
  });
});

test.each([
  [true, 1],
  [false, 16],
])("with local: %s, one pixel reaches %i positions of the latent grid", async (local, reached) => {
  const model = new VqVae({ ...SMALL.image, local });
  const values = await stripes([1, 3, 1, 16, 16]).floats();
  const latents = async (pixels: Float32Array) =>
    (await model.encodeLatents(tensor(pixels, [1, 3, 1, 16, 16]))).floats();
  const [before, after] = [await latents(values), await latents(values.with(7 * 16 + 7, 9))];
  const positions = [...before.keys()].filter((i) => before[i] !== after[i]).map((i) => i % 16);
  expect(new Set(positions).size).toBe(reached);
});

test("a large frame decodes in tiles as it would whole", async () => {
  const model = new VqVae({ ...SMALL.video, attention: false, window: 2, trim: true });
  const random = randomKey(1).random();
  const codes = tensor(
    Int32Array.from({ length: 2 * 150 }, () => random.integer(512)),
    [1, 1, 2, 150, 1],
  );
  const whole = await compile(() => model.network.decode(model.network.lookUp(codes)))();
  expect(await (await model.decode(codes)).sub(whole).abs().max().item()).toBeLessThan(1e-6);
});

test.each([
  [SameConv, 3, 1, 1, 1],
  [SameConv, 4, 2, 2, 2],
  [SameConv, 4, 1, 1, 1],
  [SameConvTranspose, 4, 2, 2, 1],
  [SameConvTranspose, 4, 1, 2, 2],
])("trimming case %# drops just the taps that get no gradient", async (Layer, kernel, step, frames, inputs) => {
  const options = { kernel, stride: [step, 1, 1], bias: false } as const;
  const gradients = async (layer: SameConv | SameConvTranspose) => {
    const loss = () => ({ loss: layer.forward(stripes([1, 1, inputs, 4, 4]).add(1)).sum() });
    const { grads } = await compile(() => valueAndGrad(loss)(layer))();
    return [...(await [...grads.values()][0].floats())];
  };
  const full = await gradients(new Layer(1, 1, options, randomKey(0)));
  const trimmed = await gradients(new Layer(1, 1, { ...options, frames }, randomKey(0)));
  expect(trimmed.length).toBeLessThan(full.length);
  expect(trimmed).toEqual(full.filter((value) => value !== 0).map((value) => expect.closeTo(value, 3)));
});

describe("presets", () => {
  async function parameters(name: string) {
    const { value, source } = await readPreset(PRESETS, name);
    const { data, training, ...settings } = parseSettings(VqVaePreset, value, source);
    const variables = [...new Set(variablesOf(new VqVae(settings).network).values())];
    return variables.reduce((sum, variable) => sum + (variable instanceof Parameter ? variable.size : 0), 0);
  }

  test("all make a model", async () => {
    for (const name of await vqVaePresets()) expect(await parameters(name), name).toBeGreaterThan(10_000);
  });

  test("have the sizes of the originals", async () => {
    expect(await parameters("original")).toBe(21_141_619);
    expect((await parameters("river")) / 1e6).toBeCloseTo(7.3, 1);
  });
});

describe("training on footage", () => {
  const options = {
    data: "synth:balls",
    size: 96,
    steps: 4,
    settings: { width: 4, blocks: 0, quantizer: { bits: 4 } },
  };

  test("resumes exactly, and a fine-tuning keeps the model's settings", async () => {
    const whole = await trainVqVae({ ...options, out: join(folder, "whole") });
    expect(whole.model.preprocessing).toMatchObject({ size: { width: 96, height: 96 } });
    await trainVqVae({ ...options, out: join(folder, "paused"), stopAt: 2 });
    const resumed = await trainVqVae({ ...options, out: join(folder, "paused"), resume: true });
    expect(await resumed.model.identity()).toBe(await whole.model.identity());

    const tuned = await trainVqVae({ data: options.data, steps: 1, init: whole.folder, out: join(folder, "tuned") });
    expect(tuned.model.config).toEqual(whole.model.config);
    expect(tuned.model.preprocessing).toEqual(whole.model.preprocessing);
  });

  test.each([
    [{ settings: { widht: 8 } }, /widht.*width/],
    [{ settings: { stride: [4, 4, 4], window: 6 } }, /the time stride of 4 does not divide 6; use --set window=8/],
    [{ settings: { stride: [2, 3, 3] } }, /expected 1, 2, 4/],
    [{ size: 30 }, /use size 28x28 or 32x32/],
    [{ config: "tinny" }, /no such preset.*tiny/],
  ])("refuses %j", async (changes, message) => {
    await expect(trainVqVae({ ...options, ...changes, out: join(folder, "refused") })).rejects.toThrow(message);
  });
});

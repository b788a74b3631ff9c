import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { NdArray, openCheckpoint, writeSafetensors } from "@reverie/checkpoint";
import { psnr } from "@reverie/metrics";
import { randomKey, tensor } from "@reverie/tensor";
import { createTrainStep } from "@reverie/train";
import { beforeAll, describe, expect, test } from "vitest";
import { writeClip } from "../../../../test/support/clip.js";
import { scratchFolder } from "../../../../test/support/shared.js";
import { resNetWeights } from "../../../training/metrics/test/support.js";
import { tamingQuantizer } from "../src/import.js";
import { detectVqGan, VqGan, vqGanLoss } from "../src/index.js";
import { trainVqGan } from "../src/node/index.js";

const folder = scratchFolder();
const SMALL = { width: 8, bottleneck: 4, latentWidth: 4, quantizer: { size: 16 } };
const FOLDED = { ...SMALL, fold: 4, multipliers: [1], blocks: 0, groups: 0, middleAttention: false };
const waves = (shape) =>
  tensor(
    Float32Array.from({ length: shape.reduce((a, b) => a * b) }, (_, i) => 0.8 * Math.sin(i / 23)),
    shape,
  );

test("overfits a tiny batch", async () => {
  const model = new VqGan({ ...FOLDED, width: 16, quantizer: { size: 32 } }, randomKey(1));
  const video = waves([1, 3, 2, 8, 8]);
  const score = async () => Math.min(...(await psnr(await model.decode(await model.encode(video)), video)));
  expect(await score()).toBeLessThan(15);
  const objective = {
    loss: (batch, { key, mode }) => vqGanLoss(model, batch, {}, key, mode),
    apply: (statistics) => model.network.quantizer.update(statistics),
  };
  const step = createTrainStep({ model: model.network, settings: { rate: 5e-3 }, objectives: [objective] });
  for (let i = 0; i < 300; i++) await step([video], { rateShare: 1 - i / 300 });
  expect(await score()).toBeGreaterThan(25);
});

test("takes video frame by frame, and comes back from its folder the same", async () => {
  const model = new VqGan({ ...SMALL, fold: 2, multipliers: [1, 2], blocks: 1, groups: 4, attention: [1] });
  const video = waves([2, 3, 3, 8, 12]);
  const latents = await model.encodeLatents(video);
  expect(latents.shape).toEqual([2, 4, 3, 2, 3]);
  const alone = await (await model.encodeLatents(video.slice(2, 1, 2))).floats();
  expect([...(await latents.slice(2, 1, 2).floats())]).toEqual([...alone].map((x) => expect.closeTo(x, 4)));
  await model.save(join(folder, "saved"));
  expect(await (await VqGan.load(join(folder, "saved"))).identity()).toBe(await model.identity());
});

describe("a checkpoint", () => {
  const model = new VqGan({
    ...SMALL,
    width: 32,
    multipliers: [1, 2],
    blocks: 1,
    attention: [0],
    quantizer: tamingQuantizer(16),
  });
  const path = join(folder, "original.safetensors");

  async function rewritten(rename) {
    await model.save(join(folder, "source"));
    const { weights } = await openCheckpoint(join(folder, "source", "model.safetensors"));
    const named = [...weights].map(([name, array]) => [rename(name.replace("quantizer.", "quantize.")), array]);
    await writeSafetensors(path, new Map([...named, ["other.weight", NdArray.from(new Float32Array(1), [1])]]));
    return openCheckpoint(path);
  }

  test.each(["ae.", "first_stage_model."])("of another model gives up the VQGAN under %s", async (prefix) => {
    const checkpoint = await rewritten((name) => prefix + name);
    expect(detectVqGan(checkpoint)).toBe(false);
    expect(await (await VqGan.import(checkpoint)).identity()).toBe(await model.identity());
  });

  test("that lacks a weight, or any VQGAN, is refused", async () => {
    const short = await rewritten((name) => name.replace("decoder.conv_out.bias", "lost"));
    await expect(VqGan.import(short)).rejects.toThrow("decoder.conv_out.bias");
    await expect(VqGan.import(await rewritten((name) => `x.${name}`))).rejects.toThrow("holds no VQGAN");
  });
});

describe("training", () => {
  const data = join(folder, "clip.mp4");
  const settings = { ...SMALL, data: { size: 16, patch: 12 }, training: { batch: 2 } };
  const run = (name, options = {}, loss = {}) =>
    trainVqGan({ data, out: join(folder, name), steps: 6, settings: { ...settings, loss }, ...options });
  const read = (name, file) => readFile(join(folder, name, file));
  beforeAll(() => writeClip(data));

  test("starts the discriminator at its share of the run, and resumes exactly after that", async () => {
    await run("whole", {}, { start: 0.5 });
    const rows = String(await read("whole", "metrics.jsonl"))
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    const stepsWith = (metric) => rows.filter((row) => metric in row).map(({ step }) => step);
    expect(stepsWith("perceptual")).toEqual([1, 2, 3, 4, 5, 6]);
    expect(stepsWith("adaptiveWeight")).toEqual([4, 5, 6]);
    expect(stepsWith("discriminator/loss")).toEqual([4, 5, 6]);

    await run("paused", { stopAt: 4 }, { start: 0.5 });
    await run("paused", { resume: true }, { start: 0.5 });
    expect((await read("paused", "model.safetensors")).equals(await read("whole", "model.safetensors"))).toBe(true);
  });

  test("takes a ResNet as its perceptual loss", async () => {
    const network = join(folder, "resnet.safetensors");
    await writeSafetensors(network, resNetWeights());
    const { metrics, skipped } = await run("resnet", { steps: 1 }, { network, adversarial: 0, perceptual: 2 });
    expect(skipped).toBe(0);
    expect(metrics.perceptual).toBeGreaterThan(0);
    expect(metrics.loss).toBeCloseTo(metrics.pixels + 2 * metrics.perceptual + metrics.quantization, 4);
  });

  test("fine-tunes with the model's own settings", async () => {
    await new VqGan(FOLDED).save(join(folder, "initial"));
    const changes = { data: settings.data, loss: { adversarial: 0 } };
    const { model } = await run("tuned", { init: join(folder, "initial"), steps: 1, settings: changes });
    expect(model.config).toEqual(new VqGan(FOLDED).config);
  });

  test.each([
    [{ size: 18 }, {}, /16.*20/],
    [{}, { discriminator: { layers: 3 } }, "at least 24 pixels a side, not 12x12"],
    [{}, { network: "absent.ckpt" }, "absent.ckpt"],
    [{}, { adverserial: 1 }, "adversarial"],
  ])("refuses %j with the loss %j", async (options, loss, message) => {
    const refused = run("refused", options, loss);
    await expect(refused).rejects.toThrow(message);
    await expect(refused).rejects.toMatchObject({ name: "InputError" });
  });
});

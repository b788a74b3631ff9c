import { join } from "node:path";
import { listPresets, readPreset } from "@reverie/base/node";
import { requireLatents } from "@reverie/contracts";
import { openDataset, writeWorld } from "@reverie/datasets";
import { compile, concat, full, normal, randomKey, type Tensor, tensor } from "@reverie/tensor";
import { createTrainStep } from "@reverie/train";
import { describe, expect, test, vi } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { Density } from "../src/density.js";
import {
  addAttribute,
  attributeDirection,
  denoise,
  latentSpace,
  morph,
  sampleImages,
  Vae,
  type VaeSettings,
  vaeLoss,
} from "../src/index.js";
import { addNoise } from "../src/loss.js";
import { evaluateDenoising, trainVae, VaePreset } from "../src/node/index.js";

const key = randomKey(0);
const folder = scratchFolder();
vi.stubEnv("REVERIE_CACHE", join(folder, "cache"));
const blocks = [
  { width: 8, stride: 2 },
  { width: 8, stride: 2 },
] as const;
const VECTOR: VaeSettings = { image: { width: 8, height: 8 }, latentWidth: 2, blocks: [...blocks] };
const GRID: VaeSettings = { latentWidth: 4, blocks: [...blocks] };

/** Stills [n, 3, 1, 8, 8] whose left and right halves have these shades. */
function halves(...shades: [number, number][]) {
  const values = shades.flatMap((pair) => Array.from({ length: 3 * 64 }, (_, i) => pair[i % 8 < 4 ? 0 : 1]));
  return tensor(values, [shades.length, 3, 1, 8, 8]);
}
const largestGap = async (a: Tensor, b: Tensor) => Math.max(...(await a.sub(b).abs().floats()));
const roundTrip = async (vae: Vae, video: Tensor) => vae.decodeLatents(await vae.encodeLatents(video));

describe("a VAE that has overfitted four pictures", async () => {
  const [dark, light] = [-0.6, 0.6];
  const pictures = halves([dark, dark], [dark, light], [light, dark], [light, light]);
  const picture = (i: number) => pictures.slice(0, i, i + 1);
  const vae = new Vae(VECTOR, key);
  const step = createTrainStep<{ images: Tensor }>({
    model: vae.network,
    settings: { rate: 5e-3 },
    objectives: [{ loss: ({ images }, context) => vaeLoss(vae, images, context.key, context.mode) }],
  });
  const images = tensor(await pictures.floats(), [4, 3, 8, 8]);
  for (let i = 0; i < 400; i++) await step([{ images }], { key: key.fold(i), rateShare: 1 - i / 400 });

  test("rebuilds them", async () => {
    expect(await largestGap(await roundTrip(vae, pictures), pictures)).toBeLessThan(0.2);
  });

  test("morphs from one reconstruction to the other, through the mean of their latents", async () => {
    const walk = await morph(vae, picture(0), picture(3), { frames: 3 });
    const middle = (await vae.encodeLatents(concat([picture(0), picture(3)], 0))).mean(0, { keepDims: true });
    const ends = [await roundTrip(vae, picture(0)), await roundTrip(vae, picture(3))];
    expect(await largestGap(walk, concat([ends[0], await vae.decodeLatents(middle), ends[1]], 2))).toBeLessThan(1e-4);
  });

  test("adds and removes an attribute, weighing every example alike however they are batched", async () => {
    const direction = await attributeDirection(vae, picture(1), picture(0));
    const edited = await addAttribute(vae, concat([picture(0), picture(1)], 0), direction, { amounts: [1, -1] });
    expect(await largestGap(edited.slice(0, 0, 1).slice(2, 0, 1), picture(1))).toBeLessThan(0.2);
    expect(await largestGap(edited.slice(0, 1).slice(2, 1), picture(0))).toBeLessThan(0.2);

    const uneven = await attributeDirection(vae, [picture(1), pictures.slice(0, 2)], picture(0));
    expect(await largestGap(uneven, await attributeDirection(vae, pictures.slice(0, 1), picture(0)))).toBeLessThan(
      1e-5,
    );
  });

  test("plots each picture at its latent, by class, and maps the plane with its top left first", async () => {
    const labels = tensor(Int32Array.of(0, 0, 1, 1));
    const space = await latentSpace(vae, [{ video: pictures, labels }], ["dark", "light"]);
    expect(space.plot.series.map(({ name }) => name)).toEqual(["dark", "light"]);
    const latents = await vae.encodeLatents(pictures);
    expect(space.plot.series.flatMap(({ points }) => points.flat())).toEqual([...(await latents.floats())]);

    const mean = latents.mean(0, { keepDims: true });
    const deviation = latents.sub(mean).square().mean(0).sqrt();
    const corner = await vae.decodeLatents(mean.add(deviation.mul(tensor([-2, 2], [2, 1, 1, 1]))));
    expect(await largestGap((await space.map({ side: 2 })).slice(0, 0, 1), corner)).toBeLessThan(1e-4);
  });

  test("samples from N(0, I), scaled by the temperature, until its density has seen latents", async () => {
    const wanted = await vae.decodeLatents(normal(key, [3, 2, 1, 1, 1]).mul(0.5));
    expect(await largestGap(await sampleImages(vae, { key, count: 3, temperature: 0.5 }), wanted)).toBeLessThan(1e-5);
  });

  test("is the same model once saved and loaded", async () => {
    await vae.save(join(folder, "saved"));
    const loaded = await Vae.load(join(folder, "saved"));
    expect(await loaded.identity()).toBe(await vae.identity());
    expect(await largestGap(await roundTrip(loaded, pictures), await roundTrip(vae, pictures))).toBe(0);
  });

  test("refuses what it cannot do, with the remedy", async () => {
    const large = full([1, 3, 1, 16, 16], 0);
    await expect(morph(vae, picture(0), large)).rejects.toThrow(/bring both to one size/);
    await expect(morph(vae, picture(0), picture(1), { frames: 1 })).rejects.toThrow(/frames/);
    await expect(attributeDirection(vae, [], picture(0))).rejects.toThrow(/no images with the attribute/);
    await expect(addAttribute(vae, picture(0), full([1, 3, 1, 1, 1], 0))).rejects.toThrow(/find it with this model/);
    await expect(latentSpace(new Vae(GRID), [{ video: large }])).rejects.toThrow(/vector latent/);
    await expect(vae.encodeLatents(large)).rejects.toThrow(/got 16x16; use size 8x8/);
    expect(() => new Vae({ ...VECTOR, image: { width: 10, height: 8 } })).toThrow(/image.width.*use 12/);
  });
});

test("the loss is the weighted squared error of pixels in [0, 1], plus the divergence from N(0, I)", async () => {
  const vae = new Vae({ ...VECTOR, reconstructionWeight: 30 }, key);
  const images = normal(key, [2, 3, 8, 8]).clamp(-1, 1);
  const run = compile(() => {
    const { loss, latents } = vaeLoss(vae, images, key);
    return { loss, decoded: vae.network.decode(latents), ...vae.network.encode(images) };
  });
  const { loss, decoded, mean, logVariance = expect.fail("no variance") } = await run();
  const [pixels, means, logs] = [await images.floats(), await mean.floats(), await logVariance.floats()];
  const error = (await decoded.floats()).reduce((sum, x, i) => sum + ((x - pixels[i]) / 2) ** 2, 0) / pixels.length;
  const divergence = means.reduce((sum, m, i) => sum + (m * m + Math.exp(logs[i]) - 1 - logs[i]) / 2, 0) / 2;
  expect(divergence).toBeGreaterThan(0.01);
  expect(await loss.item()).toBeCloseTo(30 * error + divergence, 3);
});

test("the density draws latents with the mean and covariance of those it followed, even a singular one", async () => {
  const density = new Density(3);
  const follow = compile((latents: Tensor) => density.follow(latents));
  // (a, 2a + 1, a + b) for a and b of ±1
  const latents = tensor([1, 3, 2, 1, 3, 0, -1, -1, 0, -1, -1, -2], [4, 3, 1, 1]);
  for (let i = 0; i < 600; i++) await follow(latents);
  const offsets = (await density.draw(key, 20_000, 1)).sub(tensor([0, 1, 0]));
  const covariance = offsets.rearrange("n d -> d n").matmul(offsets).div(20_000);
  expect(await largestGap(covariance, tensor([1, 2, 1, 2, 4, 2, 1, 2, 2], [3, 3]))).toBeLessThan(0.1);
});

test("the deviation of noise is a share of the way from black to white", async () => {
  const noisy = addNoise(full([10_000], 0), 0.1, key);
  expect(await noisy.square().mean().sqrt().item()).toBeCloseTo(0.2, 2);
});

test("a spatial latent makes it a tokenizer of video", async () => {
  const tokenizer = requireLatents(new Vae(GRID, key), { stride: [1, 4, 4], latentWidth: 4 });
  const latents = await tokenizer.encodeLatents(full([2, 3, 3, 8, 12], 0));
  expect(latents.shape).toEqual([2, 4, 3, 2, 3]);
  expect((await tokenizer.decodeLatents(latents)).shape).toEqual([2, 3, 3, 8, 12]);
});

test("denoising keeps a size that the stride does not divide, by repeating the edges", async () => {
  const vae = new Vae(GRID, key);
  const wanted = await roundTrip(vae, halves([-0.5, 0.5]));
  const runs: Tensor[] = [];
  for await (const run of denoise(vae, halves([-0.5, 0.5]).slice(3, 0, 7).slice(4, 0, 5))) runs.push(run);
  expect(runs.map(({ shape }) => shape)).toEqual([[1, 3, 1, 7, 5]]);
  expect(await largestGap(runs[0], wanted.slice(3, 0, 7).slice(4, 0, 5))).toBeLessThan(1e-5);
});

test("a trained autoencoder removes noise from held-out frames, and knows where its latents lie", async () => {
  const data = join(folder, "balls");
  await writeWorld("balls", data, { clips: 10, frames: 4, size: 16 });
  const settings = { ...GRID, noise: 0.2, data: { size: 16 }, training: { optimizer: "adam", rate: 1e-2, batch: 8 } };
  const { model } = await trainVae({ data, out: join(folder, "run"), config: "tiny-denoise", settings, steps: 100 });
  const dataset = await openDataset(data);
  const { psnr, baselines } = await evaluateDenoising(model, dataset);
  await dataset.dispose();
  // Clipping at black and white takes a little off the noise.
  const unclipped = -20 * Math.log10(0.2);
  expect(baselines.noisy).toBeGreaterThan(unclipped - 0.2);
  expect(baselines.noisy).toBeLessThan(unclipped + 1);
  expect(baselines.blurred).toBeGreaterThan(baselines.noisy + 3);
  expect(psnr).toBeGreaterThan(baselines.blurred);
  expect([...(await model.network.density.covariance.floats())]).not.toContain(1);
});

test("every preset gives pictures of the size that it takes", async () => {
  const presets = new URL("../presets/", import.meta.url);
  const names = await listPresets(presets);
  expect(names).toEqual(expect.arrayContaining(["tiny", "tiny-spatial", "celeba"]));
  for (const name of names) {
    const { data, training, ...settings } = VaePreset.parse((await readPreset(presets, name)).value);
    const { network, size } = new Vae(settings);
    const images = full([2, 3, size.height, size.width], 0);
    expect(network.decode(network.encode(images).mean).shape, name).toEqual(images.shape);
  }
});

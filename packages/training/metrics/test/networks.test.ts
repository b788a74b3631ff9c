import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { writeSafetensors } from "@reverie/checkpoint";
import { clipsToTensor } from "@reverie/media";
import { compile, exportOnnx, full, variablesOf } from "@reverie/tensor";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { openPerceptual } from "../src/index.js";
import { I3d } from "../src/networks/i3d.js";
import { Lpips } from "../src/networks/lpips.js";
import { networkName } from "../src/networks/name.js";
import { openFeatures } from "../src/node/index.js";
import { madeUpWeights, noiseFrames, resNetWeights } from "./support.js";

// The expected values are PyTorch's, as reference.py prints them.

const folder = scratchFolder();
const image = (name, side) => clipsToTensor([noiseFrames(name, 1, side, side)]).rearrange("b c t h w -> b (c t) h w");
const every = (values, step) => [...values].filter((_, i) => i % step === 0);
const close = (values) => values.map((value) => expect.closeTo(value, 3));

async function saved(name, weights) {
  await writeSafetensors(join(folder, name), weights);
  return join(folder, name);
}

async function savedOnnx(name, shape, network) {
  const { files } = exportOnnx(name, ({ x }) => ({ y: network(x) }), { x: full(shape, 0) });
  for (const [file, bytes] of files) await writeFile(join(folder, file), bytes);
  return join(folder, `${name}.onnx`);
}

test("I3D gives PyTorch's logits, and its distance is FVD only under the original's name", async () => {
  const stored = [...variablesOf(new I3d())].filter(([name]) => !name.endsWith("num_batches_tracked"));
  const weights = madeUpWeights(stored.map(([name, { shape }]) => [name, shape]));
  const network = await openFeatures(await saved("random.safetensors", weights), { clipFrames: 10 });
  expect(network).toMatchObject({ name: "frechet-random", frames: 10 });
  const logits = await network.features(noiseFrames("a", 10));
  expect(logits).toHaveLength(400);
  expect(every(logits, 50)).toEqual(
    close([2.62158, 1.86185, -2.7968, -4.75185, -1.1131, 0.823799, -0.629891, -4.60722]),
  );
  await expect(network.features(noiseFrames("a", 8))).rejects.toThrow("at least 9 frames, not 8");
  await network.dispose();
  const original = await openFeatures(await saved("i3d_pretrained_400.safetensors", weights));
  expect(original).toMatchObject({ name: "fvd", frames: 16 });
});

describe.each([
  {
    kernels: [3, 3],
    features: [5.79168, 12.1572, 12.9721, 1.80283, 2.45912, 9.20878, 2.87586, 9.60983],
    distance: 2.64286,
  },
  {
    kernels: [1, 3, 1],
    features: [25.4544, 22.7619, 12.4183, 11.7466, 15.9808, 14.0286, 3.69256, 3.58546],
    distance: 1.58692,
  },
])("a ResNet with blocks of $kernels", ({ kernels, features, distance }) => {
  test("gives PyTorch's features and distance, under its own name", async () => {
    const path = await saved("small.safetensors", resNetWeights(kernels));
    const [network, perceptual] = [await openFeatures(path), await openPerceptual(path)];
    expect([network.name, perceptual.name]).toEqual(["frechet-small", "distance-small"]);
    expect(every(await network.features(noiseFrames("a", 1)), 4)).toEqual(close(features));
    expect(await compile(perceptual.distance)(image("a"), image("b")).then((x) => x.item())).toBeCloseTo(distance, 4);
  });
});

test("LPIPS loads from its linear layers and torchvision's VGG-16, and wants both", async () => {
  const layers = [...variablesOf(Reflect.construct(Lpips, []))].map(([name, { shape }]) => [name, shape]);
  const linear = layers.slice(-5).map(([, shape], i) => [`lin${i}.model.1.weight`, shape]);
  const vgg = await saved("vgg16.safetensors", madeUpWeights([...layers.slice(0, -5), ["classifier.0.bias", [2]]]));
  const calibration = await saved("linear.safetensors", madeUpWeights(linear));
  const lpips = await openPerceptual([calibration, vgg]);
  expect(lpips.name).toBe("lpips");
  expect(() => lpips.distance(image("a", 8), image("b", 8))).toThrow("at least 16 pixels");
  await expect(openPerceptual(calibration)).rejects.toThrow("name the weights of VGG-16 as well");
  await expect(openPerceptual(vgg)).rejects.toThrow("holds neither LPIPS nor a ResNet");
  await expect(openFeatures(vgg)).rejects.toThrow("holds neither a ResNet nor I3D");
});

describe("an ONNX file", () => {
  const colour = (...rgb) => ({ width: 6, height: 4, data: new Uint8Array(72).map((_, i) => rgb[i % 3]) });

  test.each([
    ["signed", [1, -1, -0.6]],
    ["unit", [1, 0, 0.2]],
    ["bytes", [255, 0, 51]],
    ["imagenet", [(1 - 0.485) / 0.229, -0.456 / 0.224, (0.2 - 0.406) / 0.225]],
  ])("of images is given %s values", async (range, expected) => {
    const network = await openFeatures(await savedOnnx("fid", [1, 3, 8, 8], (x) => x.mean([2, 3])), { range });
    expect(network).toMatchObject({ name: "frechet-fid", frames: 1 });
    expect([...(await network.features([colour(255, 0, 51)]))]).toEqual(close(expected));
    await network.dispose();
  });

  test("of clips sets their length", async () => {
    const network = await openFeatures(await savedOnnx("clips", [1, 3, 2, 8, 8], (x) => x.mean([1, 3, 4])));
    expect(network.frames).toBe(2);
    expect([...(await network.features([colour(255, 255, 255), colour(0, 0, 0)]))]).toEqual(close([1, -1]));
    await network.dispose();
  });

  test("that takes no pictures, or is no ONNX, is refused", async () => {
    await expect(openFeatures(await savedOnnx("rows", [1, 7], (x) => x.neg()))).rejects.toThrow("takes [1, 7]; export");
    await writeFile(join(folder, "text.onnx"), "not a network");
    await expect(openFeatures(join(folder, "text.onnx"))).rejects.toMatchObject({ name: "InputError" });
  });
});

test.each([
  ["hf:timm/resnet18.a1_in1k", "resnet18.a1_in1k"],
  ["hf:owner/net@main/onnx/model.onnx", "net"],
  ["C:\\nets\\Dino.ONNX", "Dino"],
  ["./weights/resnet50/", "resnet50"],
])("%s is called %s", (source, name) => {
  expect(networkName(source)).toBe(name);
});

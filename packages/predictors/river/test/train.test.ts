import { mkdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { readPreset, readSettings } from "@reverie/base/node";
import { weightsOf, writeSafetensors } from "@reverie/checkpoint";
import { openDataset } from "@reverie/datasets";
import { writeVideo } from "@reverie/media";
import { I3d } from "@reverie/metrics/node";
import { parametersOf, randomKey, variablesOf } from "@reverie/tensor";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { golden, missing, scratchFolder } from "../../../../test/support/shared.js";
import { River } from "../src/index.js";
import { trainingBatches } from "../src/node/batches.js";
import { evaluateRiver, RiverPreset, trainRefiner, trainRiver } from "../src/node/index.js";
import { riverPreset } from "../src/parts.js";
import { SIZE, SMALL, shrinker } from "./support.js";

const folder = scratchFolder();
const ramp = join(folder, "ramp");
const STEP = 4;

beforeAll(async () => {
  vi.stubEnv("REVERIE_CACHE", join(folder, "cache"));
  // The left half brightens by a step a frame, so a latent tells its frame's number, and whether it is mirrored.
  const frame = (_, t: number) => ({
    ...SIZE,
    data: new Uint8Array(768).map((_, i) => (i % 48 < 24 ? 8 + STEP * t : 0)),
  });
  await mkdir(ramp);
  await writeVideo(ramp, Array.from({ length: 60 }, frame));
});
afterAll(() => vi.unstubAllEnvs());

async function drawn(settings, augment) {
  const tokenizer = { ...shrinker(), identity: () => JSON.stringify([settings, augment]) };
  const encode = vi.spyOn(tokenizer, "encodeLatents");
  const model = new River({ ...SMALL, sequenceLength: 5, ...settings }, { tokenizer });
  const dataset = await openDataset(ramp, { window: 10, cuts: false });
  const source = (await trainingBatches(model, dataset, { augment }))({ key: randomKey(0), batchSize: 32 });
  encode.mockClear();
  const batch = await source.batch(0);
  await dataset.dispose();
  const read = async (role: string) => {
    const values = await batch[role].floats();
    return Array.from({ length: 32 }, (_, b) => ({
      time: Math.round(((Math.max(values[48 * b], values[48 * b + 3]) + 1) * 127.5 - 8) / STEP),
      mirrored: values[48 * b + 3] > values[48 * b],
    }));
  };
  const [target, reference, context] = [await read("target"), await read("reference"), await read("context")];
  const steps = target.map(({ time }, b) => time - reference[b].time);
  expect(context.map(({ time }, b) => (reference[b].time - time) / steps[b])).toEqual([
    ...(await batch.distance.floats()),
  ]);
  expect(new Set(await batch.distance.floats())).toEqual(new Set([1, 2, 3]));
  expect(context.map(({ mirrored }) => mirrored)).toEqual(target.map(({ mirrored }) => mirrored));
  return {
    steps: new Set(steps),
    mirrored: new Set(target.map(({ mirrored }) => mirrored)),
    cached: encode.mock.calls.length === 0,
  };
}

test.each([
  [{}, {}, [1], [false], true],
  [{ skipFrames: 1 }, { reverse: true }, [2, -2], [false], true],
  [{ skipFrames: 1 }, { flip: true, reverse: true }, [2, -2], [false, true], false],
])("batches with %j and %j", async (settings, augment, steps, mirrored, cached) => {
  expect(await drawn(settings, augment)).toEqual({ steps: new Set(steps), mirrored: new Set(mirrored), cached });
});

test("a small model learns how balls move, and beats repeating on held-out clips", async () => {
  const tokenizer = shrinker(2);
  const settings = {
    width: 16,
    midDepth: 1,
    conditionNoise: 0,
    conditionFade: 0,
    training: { batch: 8, rate: 1e-2 },
  };
  const { model, validation } = await trainRiver({
    data: "synth:balls",
    tokenizer,
    settings,
    steps: 150,
    out: join(folder, "balls"),
  });
  expect(model.config.conditionFade).toBe(0);
  expect(validation?.errorOverRepeating).toBeLessThan(0.5);
  const dataset = await openDataset("synth:balls", { size: SIZE, window: 6 });
  const { protocol, horizons, repeating } = await evaluateRiver(model, dataset, { given: 3, frames: 2, clips: 4 });
  expect(protocol).toMatchObject({ split: "test", given: 3, frames: 2, clips: 4 });
  expect([horizons.psnr.length, repeating?.horizons.psnr.length]).toEqual([2, 2]);
  await Promise.all([model.dispose(), dataset.dispose()]);
});

test("a refiner learns to beat its tokenizer on held-out frames", async () => {
  const settings = { width: 8, blocks: 1 };
  const { validation } = await trainRefiner({
    data: "synth:balls",
    tokenizer: shrinker(),
    settings,
    steps: 100,
    out: join(folder, "refiner"),
  });
  expect(validation?.psnr).toBeGreaterThan(validation?.unrefined + 1);
});

test("I3D's features add to the refiner's loss", async () => {
  const i3d = join(folder, "i3d.safetensors");
  await writeSafetensors(i3d, weightsOf(variablesOf(new I3d())));
  const settings = { width: 8, blocks: 1, i3d, i3dWeight: 1e12, sequenceLength: 10, training: { batch: 1 } };
  const { metrics } = await trainRefiner({
    data: ramp,
    cuts: false,
    tokenizer: shrinker(),
    settings,
    steps: 1,
    out: join(folder, "i3d"),
  });
  expect(metrics.features).toBeGreaterThan(0);
  expect(metrics.loss / (metrics.pixels + 1e12 * metrics.features)).toBeCloseTo(1, 3);
});

test.each(["bair", "kth", "clevrer"])("the preset %s has the paper's 98.1 M parameters", async (name) => {
  const { value } = await readPreset(new URL("../presets/", import.meta.url), name);
  const { training, tokenizer, tokenizerShare, data, ...settings } = RiverPreset.parse(value);
  const fourWide = { ...shrinker(), spec: { ...shrinker().spec, latentWidth: 4 } };
  const sizes = [...parametersOf(new River(settings, { tokenizer: fourWide })).values()].map(({ size }) => size);
  expect(sizes.reduce((a, b) => a + b) / 1e6).toBeCloseTo(98.1, 1);
});

describe.skipIf(missing(golden("river")))("an original's YAML file", () => {
  const path = golden("river", "config.yaml");

  test("becomes a preset", async () => {
    const layer = await readSettings(path);
    Object.assign(layer.value.data, { input_size: 40, skip_frames: 4, aug: true, random_horizontal_flip: true });
    expect(RiverPreset.parse(riverPreset(layer).value)).toMatchObject({
      width: layer.value.model.vector_field_regressor.inner_dim,
      skipFrames: 4,
      data: { shortSide: 40, flip: true, colour: true, reverse: false },
      training: { optimizer: "adamw", schedule: "sqrt" },
    });
  });

  test("is refused at the line of a tokenizer that the original only advertises", async () => {
    const layer = await readSettings(path);
    layer.value.model.autoencoder.type = "ldm-kl";
    const line = (await readFile(path, "utf8")).split("\n").findIndex((text) => /\btype:/.test(text)) + 1;
    expect(() => riverPreset(layer)).toThrow(new RegExp(`config.yaml.*${line}.*autoencoder.type.*ldm-vq`));
  });
});

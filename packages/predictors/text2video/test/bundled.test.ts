import { statSync } from "node:fs";
import { join } from "node:path";
import { spreadEvenly } from "@reverie/base";
import { parseCaption, readShapes, shapesAccuracy } from "@reverie/datasets";
import { tensorToClips } from "@reverie/media";
import { randomKey } from "@reverie/tensor";
import { afterAll, expect, test } from "vitest";
import { repository } from "../../../../test/support/shared.js";
import { TextToVideo } from "../src/index.js";
import { meaningOf } from "../src/node/captions.js";
import { watch } from "../src/node/scores.js";

const folder = join(repository, "checkpoints", "text2video");
const model = await TextToVideo.load(folder);
const key = randomKey(2025);
afterAll(() => model.dispose());

const TUTORIAL = [
  ...["down", "left", "right"].map((way) => `moving ${way}`),
  ...["up-right", "down-left", "up-left", "down-right"].flatMap((way) => [`moving diagonally ${way}`, `moving ${way}`]),
  ...["vertically", "horizontally"].flatMap((axis) => [`bouncing ${axis}`, `zigzagging ${axis}`]),
  ...["rotating clockwise", "rotating counter-clockwise", "shrinking", "expanding"],
].map((motion) => `circle ${motion}`);

test("it follows the tutorial's 18 prompts and its test prompt, as typed", async () => {
  expect(TUTORIAL).toHaveLength(19);
  const seen = (await tensorToClips(await model.generate(TUTORIAL, { key }))).map(readShapes);
  expect(seen).toEqual(TUTORIAL.map((prompt) => ({ ...parseCaption(prompt), color: expect.any(String) })));
});

test("it gets nine in ten trained captions right, and three in four of the fifth that it never saw", async () => {
  const { examples, heldOut } = model.language;
  const trained = new Set(examples.map(meaningOf));
  expect([trained.size, heldOut.length, heldOut.filter((caption) => trained.has(caption))]).toEqual([115, 29, []]);
  const some = spreadEvenly(examples, 64);
  expect(shapesAccuracy(some, await watch(model, some, { key })).right).toBeGreaterThanOrEqual(0.9);
  expect(shapesAccuracy(heldOut, await watch(model, heldOut, { key })).right).toBeGreaterThanOrEqual(0.75);
});

test("another seed gives another clip, and the same seed the same", async () => {
  const clip = (seed: number) => model.generate("red square shrinking", { key: randomKey(seed) });
  const gap = async (a: number, b: number) =>
    (await clip(a))
      .sub(await clip(b))
      .abs()
      .max()
      .item();
  expect(await gap(1, 1)).toBe(0);
  expect(await gap(1, 2)).toBeGreaterThan(1);
});

test("it takes at most 8 MB", () => {
  expect(statSync(join(folder, "model.safetensors")).size).toBeLessThan(8e6);
});

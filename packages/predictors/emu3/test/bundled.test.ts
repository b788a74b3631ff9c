import { join } from "node:path";
import { openDataset, readShapes } from "@reverie/datasets";
import { tensorToClips } from "@reverie/media";
import { randomKey } from "@reverie/tensor";
import { afterAll, expect, test } from "vitest";
import { repository } from "../../../../test/support/shared.js";
import { Emu3 } from "../src/index.js";
import { captionsOf } from "../src/node/captions.js";
import { checkAnswers, checkDrawing, HAPPENINGS, THINGS } from "../src/node/checker.js";

const model = await Emu3.load(join(repository, "checkpoints/emu3"));
const key = randomKey(5);
afterAll(() => model.dispose());

test("images have the colour and the shape that were asked for", async () => {
  const [own, chance] = await checkDrawing(model, "images", [...THINGS, ...THINGS], { key });
  expect(own.right).toBeGreaterThanOrEqual(0.9);
  expect(chance.right).toBeLessThan(0.5);
});

test("a negative prompt keeps its colour out", async () => {
  const colors = async (negative?: string) => {
    const images = await tensorToClips(await model.image("circle", { key, count: 18, guidance: 3, negative }));
    return new Set(images.map((frames) => readShapes(frames).color));
  };
  const usual = await colors();
  expect(usual.size).toBeGreaterThan(1);
  for (const color of usual) expect([...(await colors(color))]).not.toContain(color);
});

test("videos have the motion that was asked for", async () => {
  const everyMotion = HAPPENINGS.filter((_, i) => i % 7 === 0);
  const [own, chance] = await checkDrawing(model, "videos", everyMotion, { key });
  expect(own.motion).toBeGreaterThanOrEqual(0.75);
  expect(chance.motion).toBeLessThan(0.4);
});

test("it names the colour and the shape of fresh images", async () => {
  const dataset = await openDataset("synth:shapes", { window: 16 });
  const captions = await captionsOf(dataset, {});
  const [own, chance] = await checkAnswers(model, dataset, captions, { key, split: "test", limit: 6 }).finally(() =>
    dataset.dispose(),
  );
  expect(own.right).toBeGreaterThanOrEqual(0.9);
  expect(chance.right).toBeLessThan(0.6);
});

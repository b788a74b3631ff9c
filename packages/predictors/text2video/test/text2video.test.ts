import { join } from "node:path";
import { parseSettings } from "@reverie/base";
import { listPresets, readPreset } from "@reverie/base/node";
import { CAPTION_PARTS, renderClip } from "@reverie/datasets";
import { clipsToTensor } from "@reverie/media";
import { full, randomKey, type Tensor, tensor } from "@reverie/tensor";
import { createTrainStep } from "@reverie/train";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { TextToVideo } from "../src/index.js";
import { Discriminator } from "../src/network/discriminator.js";
import { chooseHeldOut, meaningOf } from "../src/node/captions.js";
import { reword, TextToVideoPreset } from "../src/node/index.js";
import { adversaries } from "../src/node/loss.js";
import { PRESETS } from "../src/node/presets.js";
import { Vocabulary } from "../src/words.js";

const scratch = scratchFolder();
const key = randomKey(1);
const SMALL = { frames: 4, size: { width: 16, height: 12 }, noiseWidth: 4, textWidth: 16 };
const SPRITE = { ...SMALL, network: { kind: "sprite", width: 16 } } as const;
const gap = (a: Tensor, b: Tensor) => a.sub(b).abs().max().item();

describe("prompts", () => {
  const vocabulary = new Vocabulary(["circle", "rotating", "counter", "clockwise", "up", "right", "dogs", "猫"]);
  const numbers = async (prompt: string) => [...(await vocabulary.encode([prompt]).ints())];

  test("ignore letter case and punctuation", async () => {
    for (const prompt of [
      "circle rotating counter-clockwise",
      " “Circle”,\tROTATING counter–clockwise!",
      "circle_rotating counterclockwise",
      "A circle is rotating counter to the clockwise",
    ]) {
      expect(await numbers(prompt), prompt).toEqual([0, 1, 2, 3]);
    }
    expect(await numbers("dog’s 猫猫 ＵＰ")).toEqual([6, 7, 7, 4]);
  });

  test("with unknown words name each, and the nearest known ones", () => {
    expect(() => vocabulary.encode(["cirle rotates so"])).toThrow(
      'does not know "cirle" (nearest: circle) or "rotates" (nearest: rotating) or "so"; its words are circle, ',
    );
    expect(() => vocabulary.encode(["?!"])).toThrow(/has no words/);
    expect(() => vocabulary.encode(["up ".repeat(65)])).toThrow(/65 words; shorten it to 64/);
  });

  test("that leave something open are completed from the training captions, and never changed", () => {
    const examples = ["red dot going up-right", "blue dot going up-right", "blue dot going up", "dot", "big dot"];
    const model = new TextToVideo(SPRITE, { words: ["red", "blue", "dot", "going", "up", "right", "big"], examples });
    const choices = (prompt: string) => [...new Set(model.sentences(prompt, { key, count: 30 }))].sort();
    expect(choices("Dot going up right.")).toEqual([examples[1], examples[0]]);
    expect(choices("red dot going up")).toEqual(["red dot going up"]);
    expect(choices("dot")).toEqual(["dot"]);
  });

  test("in free wording become the nearest caption", async () => {
    const model = new TextToVideo(SPRITE, { words: ["cat", "dog"], examples: ["cat", "dog"] });
    const vectors = { cat: [1, 0], dog: [0, 1], "a puppy": [0.6, 0.8] };
    const encoder = { embed: async (text: string) => Float32Array.from(vectors[text]), dispose: async () => undefined };
    expect(await reword(model, ["A puppy!", "cat dog"], encoder)).toEqual([
      { prompt: "dog", similarity: expect.closeTo(0.8) },
      { prompt: "cat dog", similarity: 1 },
    ]);
  });
});

test("the text encoder minds the order of words, and not the padding", async () => {
  const { network, vocabulary } = new TextToVideo(SPRITE, { words: ["dog", "bites", "man"] });
  const encode = (prompt: string, length?: number) => network.text.forward(vocabulary.encode([prompt], length));
  expect(await gap(encode("dog bites man"), encode("man bites dog"))).toBeGreaterThan(0.05);
  expect(await gap(encode("dog bites man"), encode("dog bites man", 9))).toBeLessThan(1e-5);
});

test("a fifth of the combinations is held out, under every wording, and no word is lost", () => {
  const { colors, shapes, motions } = CAPTION_PARTS;
  const captions = colors.flatMap((c) => shapes.flatMap((s) => motions.map((m) => `${c} ${s} ${m}`)));
  expect(chooseHeldOut([...captions, ...captions.map((x) => x.replace("diagonally ", ""))], 0.2)).toHaveLength(29);
  expect(meaningOf("red circle moving up-left")).toBe(meaningOf("red circle moving diagonally up-left"));
  expect(chooseHeldOut(["a cat", "a dog", "A cat!"], 0.9)).toEqual([]);
});

test("each preset's discriminator takes its generator's clips", async () => {
  for (const name of await listPresets(PRESETS)) {
    const { value, source } = await readPreset(PRESETS, name);
    const { data, loss, training, ...settings } = parseSettings(TextToVideoPreset, value, source);
    const { config, network } = new TextToVideo({ ...settings, size: { width: 50, height: 36 } }, { words: ["a"] });
    const video = network.forward(full([2, config.noiseWidth], 0), full([2, 3], 0, "int32"));
    expect(video.shape, name).toEqual([2, 3, config.frames, 36, 50]);
    const { optics, judges } = new Discriminator(config, network, key);
    const text = full([2, config.textWidth], 0);
    for (const [i, view] of optics.views(video).entries())
      expect(judges[i].forward(view, text).logits.shape).toEqual([2]);
  }
});

test("the tracker measures motion from pixels", async () => {
  const { config, network } = new TextToVideo(
    { ...SPRITE, size: { width: 64, height: 64 }, frames: 6 },
    { words: ["a"] },
  );
  await network.backdrop?.fit(full([1, 3, 1, 64, 64], 1));
  const { optics } = new Discriminator(config, network, key);
  async function motion(words: string) {
    const { pixels } = renderClip("shapes", key, { frames: 6, prompt: `red circle ${words}` });
    const frames = [0, 1, 2, 3, 4, 5].map((t) => ({
      width: 64,
      height: 64,
      data: pixels.subarray(t * 12288, (t + 1) * 12288),
    }));
    const view = await optics.views(clipsToTensor([frames]))[0].floats();
    // The second step's x, y, turn and growth.
    return [2, 8, 13, 18].map((at) => (Math.abs(view[at]) < 0.4 ? 0 : Math.sign(view[at])));
  }
  expect(await motion("moving down-left")).toEqual([-1, 1, 0, 0]);
  expect(await motion("rotating clockwise")).toEqual([0, 0, 1, 0]);
  expect(await motion("shrinking")).toEqual([0, 0, 0, -1]);
});

test("a convolutional model learns which sentence brightens and which darkens, and keeps that when saved", async () => {
  const settings = {
    ...SMALL,
    size: { width: 8, height: 8 },
    network: { kind: "convolutional", widths: [8, 8] },
  } as const;
  const model = new TextToVideo(settings, { words: ["day", "night"] });
  const prompts = ["night day", "day night"];
  const video = tensor([-0.6, -0.2, 0.2, 0.6, 0.6, 0.2, -0.2, -0.6], [2, 1, 4, 1, 1]).broadcastTo([2, 3, 4, 8, 8]);
  const objectives = adversaries(model, new Discriminator(model.config, model.network, key), {
    penalty: 1,
    matching: 0.1,
  });
  const step = createTrainStep({ model: model.network, objectives, settings: { rate: 3e-3, betas: [0.5, 0.99] } });
  const batch = { video: tensor(await video.floats(), video.shape), tokens: model.vocabulary.encode(prompts) };
  for (let n = 0; n < 400; n++) await step([batch], { rateShare: 1 - n / 400 });
  await model.save(join(scratch, "model"));
  const loaded = await TextToVideo.load(join(scratch, "model"));
  // A model that ignored time or the order of the words would be off by 0.4.
  expect(await (await loaded.generate(prompts, { key })).sub(video).abs().mean().item()).toBeLessThan(0.2);
  await Promise.all([step.dispose(), model.dispose(), loaded.dispose()]);
});

import { readFileSync } from "node:fs";
import { openCheckpoint } from "@reverie/checkpoint";
import { arange, randomKey, scalar, tensor } from "@reverie/tensor";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { asVideo, openCase } from "../../../../test/support/golden.js";
import { golden, missing } from "../../../../test/support/shared.js";
import { Emu3, Emu3Tokenizer } from "../src/index.js";
import { Prompts } from "../src/prompts.js";
import { guide, Sampler } from "../src/sampler.js";
import { drawingSize, readingSize } from "../src/sizes.js";

const folder = golden("emu3");
const TOLERANCE = 2e-4;
const greedy = { temperature: 0, key: randomKey(0) };

describe.skipIf(missing(folder))("Emu3 agrees with transformers", () => {
  let model: Emu3;
  let data: Awaited<ReturnType<typeof openCase>>;
  beforeAll(async () => {
    [model, data] = [await Emu3.load(folder), await openCase(golden("emu3", "case.safetensors"))];
  });
  afterAll(() => model.dispose());

  const ids = async (name) => [...(await data.get(name).ints())];
  async function expectSame(name, result) {
    const [found, wanted] = [await result.data(), await data.get(name).data()];
    expect(found.length, name).toBe(wanted.length);
    const gap = wanted.reduce((most, value, i) => Math.max(most, Math.abs(value - found[i])), 0);
    expect(gap, name).toBeLessThanOrEqual(TOLERANCE);
  }
  /** The case has no tokenizer of text. This one gives the runs of text in `sequence`, in turn. */
  function promptsFor(sequence) {
    const { marks, codebooks } = model.vocabulary;
    const isText = (id) => !Object.values(marks).includes(id) && !codebooks[0].includes(id);
    const runs = sequence
      .map((id) => (isText(id) ? id : "|"))
      .join(" ")
      .match(/\d[\d ]*/g)
      .map((run) => run.trim().split(" ").map(Number));
    const texts = [];
    return { texts, prompts: new Prompts(model.vocabulary, { encode: (text) => runs[texts.push(text) - 1] }) };
  }

  test("the tokenizer, on images", async () => {
    const { tokenizer } = model;
    const images = asVideo(data.get("image.pixels"));
    const codes = await tokenizer.encodeImages(images);
    await expectSame("image.latent", tokenizer.network.encode(images));
    await expectSame("image.codes", codes);
    await expectSame("image.decoded", await tokenizer.decodeImages(codes));
  });

  test("the tokenizer, on video, through the contract", async () => {
    const video = data.get("video.pixels").rearrange("b t c h w -> b c t h w");
    const tokenizer = await Emu3Tokenizer.import(await openCheckpoint(folder), { window: video.shape[2] });
    const codes = await tokenizer.encode(video);
    await expectSame("video.latent", await tokenizer.encodeLatents(video));
    await expectSame("video.codes", codes);
    await expectSame("video.decoded", (await tokenizer.decode(codes)).rearrange("b c t h w -> b t c h w"));
  });

  test("logits, and greedy text through the cache", async () => {
    const input = data.get("text.input_ids").cast("int32");
    await expectSame("text.logits", model.network.forward(input));
    const wanted = await ids("text.greedy");
    const request = {
      ...greedy,
      length: wanted.length,
      stops: [],
      allowed: await arange(model.vocabulary.config.size).ints(),
    };
    const found = [];
    for await (const token of model.generator.tokens([...(await input.slice(0, 0, 1).ints())], request))
      found.push(token);
    expect(found).toEqual(wanted);
  });

  test("a prompt with an image in it", async () => {
    const wanted = await ids("chat.merged_ids");
    const { prompts, texts } = promptsFor(wanted);
    const codes = await model.tokenizer.encodeImages(asVideo(data.get("image.pixels").slice(0, 0, 1)));
    const grid = codes.shape.slice(1, 4);
    const found = prompts.chat([{ role: "user", text: "Why?", pictures: [{ codes: await codes.ints(), grid }] }]);
    expect(found).toEqual(wanted);
    expect(texts).toEqual(["USER: ", `${grid[1]}*${grid[2]}`, "Why? ASSISTANT:"]);
    // The case's logits are those of its placeholders, not of the image that takes their place.
    await expectSame("chat.logits", model.network.forward(data.get("chat.input_ids").cast("int32")));
  });

  test("an image under guidance and the grammar", async () => {
    const [prompt, negative, tokens, size] = await Promise.all(
      ["prompt_ids", "negative_ids", "tokens", "grid"].map((name) => ids(`gen.${name}`)),
    );
    const [grid, guidance] = [[1, ...size], await data.get("gen.guidance_scale").item()];
    expect(promptsFor(prompt).prompts.drawing("text", grid)).toEqual(prompt);

    const codes = await model.generator.codes({ ...greedy, prompts: [prompt], negatives: [negative], guidance, grid });
    const { imageEnd, end } = model.vocabulary.marks;
    expect([...model.vocabulary.spell(await codes.ints(), grid), imageEnd, end]).toEqual(tokens);
    await expectSame("gen.decoded", await model.tokenizer.decodeImages(codes));

    const sampler = new Sampler(model.network, {
      rows: 2,
      length: Math.max(prompt.length, negative.length) + tokens.length,
    });
    sampler.begin([prompt, negative]);
    const scores = [];
    for (const token of tokens) {
      scores.push(...(await guide(await sampler.logits(), scalar(guidance)).floats()));
      sampler.append([token]);
    }
    await expectSame("gen.guided_scores", tensor(scores));
  });

  test("the processor's sizes", () => {
    const { factor, min_pixels, max_pixels, resize, generation_grid } = JSON.parse(
      readFileSync(golden("emu3", "processor.json"), "utf8"),
    );
    const cell = { width: factor, height: factor };
    for (const { resized, ...size } of resize) {
      const { height, width } = readingSize(size, cell, { leastPixels: min_pixels, mostPixels: max_pixels });
      expect([height, width]).toEqual(resized);
    }
    for (const { ratio, image_area, grid } of generation_grid) {
      const { height, width } = drawingSize(ratio, image_area, cell);
      expect([height / factor, width / factor]).toEqual(grid);
    }
  });
});

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { NdArray, writeSafetensors } from "@reverie/checkpoint";
import { normalInit } from "@reverie/nn";
import { compile, full, randomKey, softmax, tensor, variablesOf } from "@reverie/tensor";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { Emu3, wholeText } from "../src/index.js";
import { surprises } from "../src/loss.js";
import { languageOf } from "../src/node/captions.js";
import { Sequences } from "../src/node/sequences.js";
import { Sampler } from "../src/sampler.js";
import { learnTokenizerFile } from "../src/text/bytes.js";
import { TextTokenizer } from "../src/text/text.js";
import { Vocabulary } from "../src/vocabulary.js";

const folder = scratchFolder();
const key = randomKey(0);
const textFile = learnTokenizerFile(["red circle"], 300);
const text = new TextTokenizer(textFile);
const SETTINGS = { width: 16, innerWidth: 24, layers: 1, heads: 4, keyHeads: 2, context: 96 };

/** Somebody's own: grey levels, two frames to a code, and four frames at once. */
const tokenizer = {
  spec: { stride: [2, 1, 1], window: 4, codebooks: [5] },
  identity: () => "grey",
  encode: compile((video) =>
    video.rearrange("b c (t p) h w -> b t h w 1 (c p)", { p: 2 }).mean(-1).add(1).mul(2).round().cast("int32"),
  ),
  decode: compile((codes) => {
    const [b, t, h, w] = codes.shape;
    return codes
      .cast("float32")
      .div(2)
      .sub(1)
      .reshape([b, 1, t, 1, h, w])
      .broadcastTo([b, 3, t, 2, h, w])
      .reshape([b, 3, -1, h, w]);
  }),
};

/** Weights large enough for every token to matter. */
function lively(model) {
  for (const [name, variable] of variablesOf(model.network)) {
    if (variable.rank === 2)
      variable.load(normalInit(0.4)(new Float32Array(variable.size), key.fold(name).random(), 1));
  }
  return model;
}

const vocabulary = Vocabulary.after(text.size, [5]).config;
const model = lively(
  new Emu3(
    { ...SETTINGS, frames: 8 },
    { vocabulary, text, tokenizer, preprocessing: { size: { width: 2, height: 1 } } },
  ),
);
const row = (tokens) => tensor(Int32Array.from(tokens), [1, tokens.length]);
const gap = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);

const repeating = lively(new Emu3({ ...SETTINGS, frames: 8, repeat: true }, model.parts));

test.each([model, repeating])(
  "cached logits are those of a plain pass, for uneven prompts of several runs and for a next turn (%#)",
  async (model) => {
    const long = Array.from({ length: 70 }, (_, i) => (7 * i) % 200);
    const sampler = new Sampler(model.network, { rows: 2, length: 80 });
    for (const prompts of [
      [long.slice(0, 40), long.slice(5, 12)],
      [long, [...long.slice(5, 10), ...long.slice(0, 32)]],
    ]) {
      sampler.begin(prompts, true);
      const plain = await Promise.all(
        prompts.map((prompt) => model.network.forward(row(prompt)).slice(1, -1).floats()),
      );
      expect(
        gap(
          await (await sampler.logits()).floats(),
          plain.flatMap((logits) => [...logits]),
        ),
      ).toBeLessThan(1e-4);
    }
  },
);

test("repeat is shown the code that the frame before has in the next one's place, of its own sequence alone", async () => {
  const clip = (codes) => new Sequences(repeating).drawing("", { codes, grid: [2, 1, 2] }, true, 1);
  const { tokens, sequences, isCode } = new Sequences(repeating).pack([[clip([1, 2, 3, 4]), clip([0, 4, 1, 1])]], 40);
  const [earlier, learned] = [await repeating.network.repeat.earlier(tokens, sequences).ints(), await isCode.floats()];
  // The first frames were given, so only the second ones are learned.
  expect([...earlier].filter((_, i) => learned[i])).toEqual(
    [1, 2, 0, 4].map((code) => model.vocabulary.codebooks[0][code]),
  );
  expect(earlier[(await sequences.ints()).indexOf(1)]).toBe(-1);
  expect(() => new Emu3({ ...SETTINGS, repeat: true }, { vocabulary, tokenizer })).toThrow(
    /repeat: it needs a model of video/,
  );
});

test("repeat at even odds gives the earlier token half of the probability, however unlikely it was", async () => {
  const { repeat } = new Emu3({ ...SETTINGS, frames: 8, repeat: true }, model.parts).network;
  const logits = tensor([0, 0, -30, 0, 0, -30], [1, 2, 3]);
  const mixed = await softmax(repeat.mix(logits, row([2, -1]), full([1, 2, 16], 1))).floats();
  expect(gap(mixed, [0.25, 0.25, 0.5, 0.5, 0.5, 0])).toBeLessThan(1e-5);
});

test("sequences that share a row do not see each other, and only codes and answers count", async () => {
  const sequences = new Sequences(model);
  const picture = { codes: [4, 0], grid: [1, 1, 2] };
  const both = [sequences.drawing("red", picture, false), sequences.answering(picture, "red", "circle")];
  const score = compile((batch) => Object.values(surprises(model.network, batch)).map((sum) => sum.reshape([1])));
  const totals = async (rows) => Promise.all((await score(sequences.pack(rows, 60))).map((sum) => sum.item()));
  const [together, apart] = [await totals([both, []]), await totals(both.map((one) => [one]))];
  expect(gap(together, apart)).toBeLessThan(1e-3);
  expect([together[1], together[3]]).toEqual([2, 2]);
});

test("with any tokenizer it draws images, and video of any length, the same for the same key", async () => {
  const images = await model.image(["red", "circle"], { key, count: 2 });
  expect(images.shape).toEqual([4, 3, 1, 1, 2]);
  expect(await (await model.image(["red", "circle"], { key, count: 2 })).floats()).toEqual(await images.floats());
  const lengths = [];
  for await (const run of model.rollout(full([2, 3, 5, 1, 2], 0), { prompt: "red", frames: 9, key }))
    lengths.push(run.shape);
  expect(lengths).toEqual([4, 4, 1].map((frames) => [2, 3, frames, 1, 2]));
});

test("what cannot be done is refused with its cause", async () => {
  const long = "red ".repeat(100);
  await expect(model.image(long, { key })).rejects.toThrow(
    /prompt's 107 tokens and the picture's 4 .* context of 96; shorten/,
  );
  await expect(wholeText(model.chat([{ role: "user", text: long }]))).rejects.toThrow(
    /no room in the model's context of 96/,
  );
  await expect(wholeText(model.chat([{ role: "user", text: " " }]))).rejects.toThrow(/message is empty/);
  await expect(model.image("red", { key, ratio: "16:9" })).rejects.toThrow(/draws only at 2x1/);
  await expect(model.image("red", { key, negative: "circle", guidance: 1 })).rejects.toThrow(/no effect/);
  expect(() => new Emu3({ ...SETTINGS, keyHeads: 3 }, model.parts)).toThrow(/3 does not divide 4 heads/);
  const other = { ...tokenizer, spec: { ...tokenizer.spec, codebooks: [6] } };
  expect(() => new Emu3(SETTINGS, { vocabulary, tokenizer: other })).toThrow(/expects codebooks of size 5/);
});

test("a model that never saw a caption refuses to write, unless it knew some before fine-tuning", async () => {
  const answer = (language) =>
    wholeText(new Emu3(SETTINGS, { ...model.parts, language }).complete("red", { maxTokens: 0 }));
  await expect(answer(languageOf([]))).rejects.toThrow(/saw no captions in training/);
  // These get as far as the check of their options.
  for (const before of [{}, { language: languageOf(["red circle"]) }])
    await expect(answer(languageOf([], before))).rejects.toThrow(/maxTokens/);
});

describe("a Llama in Hugging Face's layout, in shards of bfloat16", () => {
  const original = lively(
    new Emu3({ ...SETTINGS, tied: true, rotaryBase: 500 }, { vocabulary: { size: text.size, stops: [] }, text }),
  );
  const config = {
    ...{ model_type: "llama", vocab_size: text.size, hidden_size: 16, intermediate_size: 24, num_hidden_layers: 1 },
    ...{ num_attention_heads: 4, num_key_value_heads: 2, rms_norm_eps: 1e-5, tie_word_embeddings: true },
    ...{ max_position_embeddings: 96, rope_parameters: { rope_type: "default", rope_theta: 500 } },
  };
  async function write(name, changes = {}) {
    const path = (file) => join(folder, name, file);
    mkdirSync(path(""));
    const weight_map = {};
    for (const [i, [key, variable]] of [...variablesOf({ model: original.network })].entries()) {
      const array = NdArray.from(await variable.floats(), variable.shape, "bfloat16");
      variable.load(array.floats());
      weight_map[key] = `model-${i}.safetensors`;
      await writeSafetensors(path(weight_map[key]), new Map([[key, array]]));
    }
    const files = {
      "model.safetensors.index.json": { weight_map },
      "tokenizer.json": textFile,
      "config.json": { ...config, ...changes },
    };
    for (const [file, value] of Object.entries(files)) writeFileSync(path(file), JSON.stringify(value));
    return path("");
  }

  test("completes text as the model that it was written from, and after saving too", async () => {
    const loaded = await Emu3.load(await write("llama"));
    await loaded.save(join(folder, "saved"));
    const notes = [];
    const complete = (one) => wholeText(one.complete("red ".repeat(88), { onNote: (note) => notes.push(note) }));
    const wanted = await complete(original);
    expect(wanted).not.toBe("");
    expect(notes).toEqual(["stopped after 7 tokens, where the context is full"]);
    expect(await complete(await Emu3.load(join(folder, "saved")))).toBe(wanted);
    await expect(loaded.image("red", { key })).rejects.toThrow(/knows only text/);
  });

  test("is refused where it would give other numbers than the original", async () => {
    await expect(Emu3.load(await write("scaled", { rope_scaling: { rope_type: "llama3" } }))).rejects.toThrow(
      /rope_scaling.*only plain rotary/,
    );
    await expect(Emu3.load(await write("qwen", { model_type: "qwen2" }))).rejects.toThrow(/config\.json: model_type/);
  });
});

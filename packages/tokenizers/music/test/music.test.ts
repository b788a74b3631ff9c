import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { NdArray, weightsOf, writeSafetensors } from "@reverie/checkpoint";
import { encodeWav, joinSounds } from "@reverie/media/sound";
import { randomKey, tensor, variablesOf } from "@reverie/tensor";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { Music } from "../src/index.js";
import { decodeFile, encodeFile, evaluateMusic, frequencyBits, trainMusic } from "../src/node/index.js";
import { plainCopy, tonality } from "../src/node/scores.js";
import { SignalToNoise } from "../src/parts.js";
import { noise, SETTINGS, scramble, sine } from "./support.js";

const folder = scratchFolder();
const rate = SETTINGS.sampleRate;
const model = new Music(SETTINGS);
scramble(model.network);

function wav(name: string, samples: Float32Array) {
  writeFileSync(join(folder, name), encodeWav({ rate, samples }));
  return join(folder, name);
}

describe("the codec", () => {
  test("gives long sound, in pieces, the codes and the samples of one pass", async () => {
    const samples = noise(2 ** 17 + 800);
    const { codes } = await model.encode({ rate, samples });
    const whole = model.codec.encode(tensor(samples, [1, samples.length])).codes;
    expect(Buffer.from(codes.buffer).equals(Buffer.from((await whole.ints()).buffer))).toBe(true);
    const wanted = await model.codec.decode(tensor(codes, whole.shape)).floats();
    expect((await model.decode({ codes })).samples.every((x, i) => Math.abs(x - wanted[i]) < 1e-4)).toBe(true);
  });

  test("keeps the length of a clip shorter than a frame, and refuses no sound and wrong codes", async () => {
    const encoded = await model.encode({ rate, samples: noise(3) });
    expect(encoded.codes).toHaveLength(3);
    expect((await model.decode(encoded)).samples).toHaveLength(3);
    await expect(model.encode({ rate, samples: new Float32Array() })).rejects.toThrow(/has no samples/);
    await expect(model.encode({ rate, samples: Float32Array.of(Number.NaN) })).rejects.toThrow(/not numbers/);
    await expect(model.decode({ codes: Int32Array.of(1, 2) })).rejects.toThrow(/give 3 for each/);
    await expect(model.decode({ codes: Int32Array.of(1, 2, 8) })).rejects.toThrow(/codes/);
  });

  test("writes files at its bit rate, says when the sound is silent, and refuses another model's codes", async () => {
    const [out, notes] = [join(folder, "silence.codes"), []];
    const from = wav("silence.wav", new Float32Array(8 * rate));
    const { bytes } = await encodeFile(model, { from, out, onNote: (note) => notes.push(note) });
    expect(notes).toEqual([`${from} is silent`]);
    expect(model.bitRate).toBe((3 * 3 * rate) / 8);
    expect(bytes - model.bitRate).toBeLessThan(300);
    const back = join(folder, "back.wav");
    expect(await decodeFile(model, { from: out, out: back })).toMatchObject({ seconds: 8 });
    await expect(decodeFile(new Music(SETTINGS), { from: out, out: back })).rejects.toThrow(/made by the tokenizer/);
    await expect(encodeFile(model, { from, out: back })).rejects.toThrow(/codes are not sound/);
    await expect(decodeFile(model, { from, out: back })).rejects.toThrow(/is sound, not codes/);
  });

  test("reads weights under TechnoGen's names, with the settings from their shapes", async () => {
    const plain = new Music({ ...SETTINGS, prior: undefined, quantizer: { bits: 3 } });
    scramble(plain.network);
    const theirs = { embeddings: "codebook", z_avg: "codebook_avg", N: "vector_usage", started: "inited" };
    const arrays = new Map(
      [...weightsOf(variablesOf(plain.network))]
        .filter(([name]) => !name.endsWith("missed"))
        .map(([name, array]) => [name.replace(/(?<=^quantizer\.).*/, (own) => theirs[own]), array]),
    );
    expect([...arrays.keys()]).toEqual(
      expect.arrayContaining([
        "encoder.model.1.1.model.3.weight",
        "encoder.model.2.bias",
        "decoder.model.0.weight",
        "decoder.model.2.0.model.1.bias",
        "decoder.model.2.1.weight",
      ]),
    );
    const path = join(folder, "technogen.safetensors");
    await writeSafetensors(path, arrays);
    const imported = await Music.load(path);
    expect(imported.config).toMatchObject({
      strides: [4, 2],
      width: 6,
      innerWidth: 3,
      latentWidth: 4,
      sampleRate: 44000,
    });
    const codes = Int32Array.of(0, 7, 3);
    expect((await imported.decode({ codes })).samples).toEqual((await plain.decode({ codes })).samples);
    await expect(imported.generate({ seconds: 1, key: randomKey(0) })).rejects.toThrow(/has no prior/);
    await writeSafetensors(
      path,
      arrays.set("encoder.model.2.lstm.weight_ih_l0", NdArray.from(Float32Array.of(1), [1])),
    );
    await expect(Music.load(path)).rejects.toThrow(/LSTM/);
  });
});

test("the cached sampler draws what the whole network predicts, and of a long opening sees the last half window", async () => {
  const opening = Int32Array.from({ length: 3 * 20 }, (_, i) => (i * i) % 8);
  const request = { seconds: 32 / rate, temperature: 0, key: randomKey(0) };
  const { codes, samples } = await model.generate({ ...request, opening: { codes: opening } });
  expect([samples, codes.subarray(0, 60)]).toEqual([24 * 8, opening]);
  const window = codes.slice(3 * 16);
  const likeliest = await model.prior
    .forward(tensor(window, [1, 8, 3]), model.codec.entries())
    .logits.argmax(-1)
    .ints();
  expect(likeliest.subarray(12)).toEqual(window.subarray(12));
  await expect(model.generate({ ...request, seconds: 0 })).rejects.toThrow(/seconds/);
});

test("sampling that has died away starts afresh, as from nothing", async () => {
  const restless = new Music({ ...SETTINGS, prior: { ...SETTINGS.prior, restartBelow: 100 } });
  scramble(restless.network, 0.7);
  const { codes } = await restless.generate({ seconds: (24 * 8) / rate, temperature: 0, key: randomKey(0) });
  expect(codes.subarray(36)).toEqual(codes.subarray(0, 36));
  expect(codes.subarray(3, 39)).not.toEqual(codes.subarray(0, 36));
});

describe("the scores", () => {
  test("tell notes from noise", () => {
    const notes = [300, 410, 520, 640].map((hertz) => ({ rate, samples: sine(hertz, rate, rate) }));
    const hiss = noise(4 * rate);
    const tune = joinSounds(notes).samples.map((x, i) => x + hiss[i] / 1000);
    expect(tonality({ rate, samples: tune })).toBeGreaterThan(0.4);
    expect(Math.abs(tonality({ rate, samples: hiss }))).toBeLessThan(0.08);
  });

  test("have the right baselines", () => {
    const [low, high] = [100, 900].map((hertz) => sine(hertz, rate, rate));
    const plain = (samples) => new SignalToNoise().add(samples, plainCopy({ rate, samples }, 4000)).decibels;
    expect(
      new SignalToNoise().add(
        low,
        low.map((x) => 0.9 * x),
      ).decibels,
    ).toBeCloseTo(20, 3);
    expect(plain(low)).toBeGreaterThan(15);
    expect(plain(high)).toBeLessThan(0.5);
    expect(frequencyBits([0, 0], [0, 1], [2])).toBeCloseTo((Math.log2(4 / 3) + 2) / 2);
  });
});

describe("training", () => {
  const value = {
    ...SETTINGS,
    data: { frames: 8 },
    loss: { spectrum: { size: 16, hop: 8 } },
    training: { batch: 4, rate: 0.01 },
    priorTraining: { batch: 2 },
  };
  const options = { config: { value, source: "test" }, data: wav("tone.wav", sine(100, 2 * rate, rate)) };
  const weightsIn = (run: string) => readFileSync(join(run, "model.safetensors"));

  test("learns a codec and then its prior, and --init keeps that codec", async () => {
    const out = join(folder, "run");
    const settings = { training: { steps: 150, validateEvery: 150 }, priorTraining: { steps: 2, validateEvery: 2 } };
    const paused = await trainMusic({ ...options, settings, out, stopAt: 1 });
    expect(paused).toMatchObject({ status: "paused", step: 1, earlier: { tokenizer: { step: 150 } } });
    const codec = weightsIn(join(out, "tokenizer"));
    const resumed = await trainMusic({ ...options, settings, out, resume: true });
    expect([resumed.step, resumed.earlier, weightsIn(join(out, "tokenizer"))]).toEqual([2, {}, codec]);
    expect((await evaluateMusic(await Music.load(join(out, "tokenizer")), options)).snr).toBeGreaterThan(6);

    const tuned = await trainMusic({ ...options, out: join(folder, "tuned"), init: out, steps: 1 });
    expect(await tuned.model.identity()).toBe(await resumed.model.identity());
    const [before, after] = await Promise.all([resumed, tuned].map(({ model }) => model.prior.bias.floats()));
    expect(before.some((x) => x !== 0) && after.some((x, i) => x !== before[i])).toBe(true);
  });

  test("refuses silence", async () => {
    const data = wav("nothing.wav", new Float32Array(rate));
    await expect(trainMusic({ ...options, data, out: join(folder, "never") })).rejects.toThrow(/nothing.wav.*silent/s);
    await expect(evaluateMusic(model, { data })).rejects.toThrow(/nothing.wav.*silent/s);
  });
});

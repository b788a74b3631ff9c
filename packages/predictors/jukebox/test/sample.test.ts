import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readPreset } from "@reverie/base/node";
import { encodeWav } from "@reverie/media/sound";
import { randomKey, tensor } from "@reverie/tensor";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { conditionsOf, firstCharacter, rowsToTensor } from "../src/conditions.js";
import { Jukebox, LEVELS } from "../src/index.js";
import { decodeFile, sampleFiles } from "../src/node/index.js";
import { PRESETS } from "../src/node/presets.js";
import { readSongFile } from "../src/node/song-file.js";
import { Sampler } from "../src/sampler.js";
import { windowStarts } from "../src/windows.js";
import { noise, SETTINGS, scramble, smallModel } from "./support.js";

const folder = scratchFolder();
const model = smallModel();
scramble(model.network, 0.5);
const [top, middle] = model.priors;
const key = randomKey(0);
const window = { total: 1000, offset: 0, window: 96, artist: 1, genres: [2], lyrics: [5, 6, 7] };

describe("windows", () => {
  test("move on by the hop, and the last one ends with the song", () => {
    expect([5, 12, 18, 20].map((total) => windowStarts(top, total))).toEqual([[0], [0], [0, 6], [0, 6, 8]]);
  });

  test("see the lyrics around their middle, and short ones padded on the left", async () => {
    const long = { ...window, lyrics: new Array(100).fill(1), window: 100 };
    expect([0, 450, 900].map((offset) => firstCharacter({ ...long, offset }, 20))).toEqual([0, 40, 80]);
    expect([...(await conditionsOf(top, [window], 1000).lyrics.ints())]).toEqual([0, 5, 6, 7]);
  });

  test("through the caches, by rows and by steps, give what the whole network predicts", async () => {
    const conditions = conditionsOf(top, [window], 1000);
    const sampler = new Sampler(top, { batch: 1, temperature: 0 });
    const rows = [];
    for (const known of [7, 0, 3, 6]) {
      const opening = Array.from({ length: known }, (_, i) => (5 * i + known) % 16);
      rows.push({ known, codes: (await sampler.fill(conditions, [opening], { length: 12, key }))[0] });
    }
    const all = conditionsOf(top, new Array(4).fill(window), 1000);
    const logits = top.forward(top.tokens(rowsToTensor(rows.map(({ codes }) => codes)), all), top.prepare(all));
    const likeliest = await logits.slice(1, 4).slice(2, top.lead.ids).argmax(2).ints();
    for (const [b, { known, codes }] of rows.entries()) {
      expect(codes.subarray(known)).toEqual(likeliest.subarray(12 * b + known, 12 * (b + 1)));
    }
  });

  test("of an upsampler each read their own part of the level above", async () => {
    const above = Int32Array.from({ length: 8 }, (_, i) => (7 * i) % 16);
    const known = [{ top: above, middle: new Int32Array(), bottom: new Int32Array() }];
    const [song] = await model.sample({}, { seconds: 0.064, known, level: "middle", temperature: 0, key });
    const last = conditionsOf(middle, [{ ...window, upper: above.subarray(4) }], 1000);
    const likeliest = await middle
      .forward(rowsToTensor([song.middle.subarray(8)]), middle.prepare(last))
      .argmax(2)
      .ints();
    expect([song.top, song.middle.subarray(12)]).toEqual([above, likeliest.subarray(4)]);
  });
});

describe("sampling to files", () => {
  const request = { artist: "The Flutes", genre: "minor", lyrics: "la la la la", seconds: 0.16, seed: 3 };
  const songIn = async (name: string) => (await readSongFile(join(folder, name))).songs[0];

  test("saves each window with the time left, and resumes to the very same sound", async () => {
    const [whole, out] = [join(folder, "whole.wav"), join(folder, "cut.wav")];
    await sampleFiles(model, { ...request, out: whole });
    const [controller, seen, notes] = [new AbortController(), [], []];
    const onProgress = (progress) => seen.push(progress) === 30 && controller.abort();
    const task = { signal: controller.signal, onProgress, onNote: (note) => notes.push(note) };
    await expect(sampleFiles(model, { ...request, ...task, out })).rejects.toThrow(/abort/i);
    expect(seen.at(-1)).toMatchObject({
      done: 30,
      total: 140,
      detail: "middle level, window 2 of 9",
      secondsLeft: expect.any(Number),
    });
    expect(notes.at(-1)).toMatch(/--resume/);
    const saved = await songIn("cut.codes");
    expect([...LEVELS.map((level) => saved[level].length), existsSync(out)]).toEqual([20, 8, 0, false]);

    await expect(sampleFiles(model, { ...request, out })).rejects.toThrow(/unfinished sampling/);
    await expect(sampleFiles(model, { ...request, out, resume: true, genre: "major" })).rejects.toThrow(
      /another genre/,
    );
    await sampleFiles(model, { ...request, out, resume: true });
    expect(readFileSync(out)).toEqual(readFileSync(whole));
  });

  test("upsamples the top level of codes, and keeps their labels", async () => {
    const from = join(folder, "whole.codes");
    const { codes } = await sampleFiles(model, { from, out: join(folder, "up.wav"), upsample: true, level: "middle" });
    const [before, { songs, request: kept }] = [await songIn("whole.codes"), await readSongFile(codes)];
    expect([songs[0].top, songs[0].middle.length, kept.genre]).toEqual([before.top, 40, "minor"]);
    expect(songs[0].middle).not.toEqual(before.middle);
    await expect(sampleFiles(model, { from, out: join(folder, "whole.wav") })).rejects.toThrow(/would replace/);
  });

  test("is primed by sound longer than its context, at every level, and refuses sound shorter than a code", async () => {
    const [from, out] = [join(folder, "prime.wav"), join(folder, "primed.wav")];
    writeFileSync(from, encodeWav({ rate: 1000, samples: noise(133) }));
    const { files } = await sampleFiles(model, { from, out, seconds: 0.16, count: 2, level: "top" });
    expect(files).toEqual(["primed-1.wav", "primed-2.wav"].map((name) => join(folder, name)));
    const [song, encoded] = [
      await songIn("primed.codes"),
      await model.encode({ rate: 1000, samples: noise(133).subarray(0, 128) }),
    ];
    expect({ ...song, top: song.top.subarray(0, 16) }).toEqual(encoded);
    await expect(sampleFiles(model, { from, out, seconds: 0.1 })).rejects.toThrow(/counts the opening, which has 0.13/);
    writeFileSync(from, encodeWav({ rate: 1000, samples: noise(5) }));
    await expect(sampleFiles(model, { from, out })).rejects.toThrow(/shorter than one code/);
  });
});

test("bad requests are refused before any work", async () => {
  const refusal = (prompt, options = {}) => expect(model.sample(prompt, { seconds: 1, key, ...options })).rejects;
  await refusal({ artist: "the flute" }).toThrow('knows no artist "the flute"; did you mean "the flutes"?');
  await refusal({ genre: "constructor" }).toThrow(/no genre "constructor"; choose from major, minor, or leave it out/);
  await refusal({}, { seconds: 0.001 }).toThrow(/one code of the top level lasts/);
  await refusal({}, { seconds: 10 }).toThrow(/knows songs of 0.1 to under 10 s/);
  await refusal({}, { offset: 2, songSeconds: 2 }).toThrow(/after the song/);
  await refusal({}, { topP: 2 }).toThrow(/topP/);
  await expect(decodeFile(model, { from: "song.wav", out: "copy.wav" })).rejects.toThrow(/is sound, not codes/);
  const tokenizer = new Jukebox({ ...SETTINGS, priors: {} });
  await expect(tokenizer.sample({}, { seconds: 1, key })).rejects.toThrow(/no prior for the top level/);
  const { data, ...largest } = (await readPreset(PRESETS, "5b-lyrics")).value;
  await expect(new Jukebox(largest).sample(new Array(256).fill({}), { seconds: 24, key })).rejects.toThrow(
    /needs [\d.]+ [GT]B of memory/,
  );
});

test("alignment gives each code the attention of the earliest window that holds it", async () => {
  const codes = Int32Array.from({ length: 18 }, (_, i) => (3 * i) % 16);
  const { weights, words } = await model.align({ top: codes }, { lyrics: "AB CDEF" });
  expect([weights.rows, weights.columns, words.map(({ word }) => word)]).toEqual([18, 7, ["AB", "CDEF"]]);
  const metadata = { total: 144, window: 96, artist: 0, genres: [0], lyrics: [1, 2, 76, 3, 4, 5, 6] };
  const windows = conditionsOf(
    top,
    [0, 48].map((offset) => ({ ...metadata, offset })),
    1000,
  );
  const own = await top.alignment(rowsToTensor([codes.subarray(0, 12), codes.subarray(6)]), windows).floats();
  const close = (values) => [...values].map((x) => expect.closeTo(x, 5));
  expect([...weights.data.subarray(11 * 7, 12 * 7)]).toEqual(close([...own.subarray(44, 48), 0, 0, 0]));
  expect([...weights.data.subarray(12 * 7, 13 * 7)]).toEqual(close([0, 0, ...own.subarray(72, 76), 0]));
  // They are probabilities, some of which fall on the music that prime attention also sees.
  const sum = own.subarray(44, 48).reduce((a, b) => a + b);
  expect(sum > 0 && sum < 1).toBe(true);
});

test("the VQ-VAE gives long sound, in pieces, the samples of one pass", async () => {
  const codes = Int32Array.from(noise(2 ** 14 + 100), (x) => 16 * (x + 0.5));
  const wanted = await model.vqvae.network.decode(tensor(codes, [1, codes.length]), 2).floats();
  expect((await model.vqvae.decode(codes, "top")).every((x, i) => Math.abs(x - wanted[i]) < 1e-3)).toBe(true);
});

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { openSounds } from "@reverie/datasets";
import { encodeWav } from "@reverie/media/sound";
import { randomKey, valueAndGrad } from "@reverie/tensor";
import { expect, test } from "vitest";
import { repository, scratchFolder } from "../../../../test/support/shared.js";
import { conditionsOf, rowsToTensor } from "../src/conditions.js";
import { Jukebox } from "../src/index.js";
import { priorLoss } from "../src/loss.js";
import { scaleScores } from "../src/node/evaluate.js";
import { trainJukebox } from "../src/node/index.js";
import { readNotes } from "../src/node/notes.js";
import { noise, SETTINGS } from "./support.js";

const folder = scratchFolder();

test("the judge hears the tunes' own notes, none in noise, and a semitone's error", async () => {
  const rate = 4000;
  const clips = (await openSounds("synth:tunes", { rate, clips: 16 })).clips("train");
  const tunes = clips.map(({ read, samples, labels }) => ({
    genre: labels.genre,
    sound: { rate, samples: read(0, samples) },
  }));
  for (const [i, { sound }] of tunes.entries()) {
    expect(readNotes(sound).map(({ pitch }) => String(pitch))).toEqual(
      clips[i].tiers[1].intervals.map(({ text }) => text),
    );
  }
  const sharp = tunes.map(({ genre, sound }) => ({ genre, sound: { ...sound, rate: rate * 2 ** (1 / 12) } }));
  expect(scaleScores("", tunes)).toMatchObject({ inScale: 1, chance: expect.closeTo(5 / 12) });
  expect(scaleScores("", sharp).inScale).toBeLessThan(0.2);
  expect(readNotes({ rate, samples: noise(4 * rate) })).toEqual([]);
});

test("the bundled model plays in the scale that its genre names", async () => {
  const model = await Jukebox.load(join(repository, "checkpoints", "jukebox"));
  const prompts = ["major", "minor", "black", "eastern"].map((genre) => ({ genre, artist: "organ" }));
  const songs = await model.sample(prompts, { seconds: 2, key: randomKey(0) });
  const sounds = await Promise.all(songs.map((song) => model.decode(song, { level: "bottom" })));
  const { inScale, notes } = scaleScores(
    "",
    sounds.map((sound, i) => ({ ...prompts[i], sound })),
  );
  expect(notes).toBeGreaterThan(16);
  expect(inScale).toBeGreaterThanOrEqual(0.8);
});

test("with an encoder of lyrics, the loss weighs both parts and reaches every weight", async () => {
  const stack = { width: 8, heads: 1, layers: 1, blocks: 2 };
  const top = { ...stack, context: 12, pattern: ["cross"], lyrics: { length: 4, encoder: stack } };
  const [prior] = new Jukebox({ ...SETTINGS, priors: { top } }).priors;
  const window = { total: 1, offset: 0, window: 1, artist: 0, genres: [], lyrics: [1, 2, 3] };
  const codes = rowsToTensor([0, 1].map((b) => Array.from({ length: 12 }, (_, i) => i + b)));
  const { value, grads } = valueAndGrad(priorLoss)(prior, codes, conditionsOf(prior, [window, window], 1000));
  // An untrained model guesses nearly evenly.
  expect(await value.loss.item()).toBeCloseTo((0.4 * 4 * Math.log2(79) + 12 * 4) / 16, 1);
  for (const name of ["encoder.lm_head.weight", "prior.transformer._attn_mods.0.attn.c_enc_kv.weight"]) {
    expect(await grads.get(name).abs().sum().item(), name).toBeGreaterThan(0);
  }
});

test("training goes through the stages on a clip shorter than a window, and --init keeps the VQ-VAE and learns new names", async () => {
  const [out, data] = [join(folder, "run"), join(folder, "short.wav")];
  writeFileSync(data, encodeWav({ rate: 1000, samples: noise(80) }));
  const small = { batch: 2 };
  const priors = { top: { ...SETTINGS.priors.top, layers: 1, lyrics: undefined }, middle: SETTINGS.priors.middle };
  const loss = { peakCount: 4, spectra: [{ size: 16, hop: 8, window: 12 }] };
  const value = {
    ...SETTINGS,
    priors,
    loss,
    data: { frames: 4, clips: 4 },
    training: small,
    priorTraining: small,
    upsamplerTraining: small,
  };
  const { model, earlier } = await trainJukebox({ config: { value, source: "test" }, data, out, steps: 1 });
  expect(Object.keys(earlier)).toEqual(["tokenizer", "top"]);
  const staged = await Jukebox.load(join(out, "top"));
  const table = ({ priors: [top] }: Jukebox) => top.prior.embed_tokens.weight.floats();
  expect([staged.priors.length, model.priors.length, await table(model)]).toEqual([1, 2, await table(staged)]);

  const config = { value: { ...value, priors: {} }, source: "test" };
  const tuned = await trainJukebox({
    config,
    data: "synth:tunes",
    init: join(out, "top"),
    out: join(folder, "tuned"),
    steps: 1,
    seed: 1,
  });
  expect(await tuned.model.vqvae.identity()).toBe(await model.vqvae.identity());
  expect(Object.keys(tuned.model.vocabulary.genres)).toEqual(["major", "minor", "black", "eastern"]);
  const before = await table(model);
  const moved = Math.max(...(await table(tuned.model)).map((x, i) => Math.abs(x - before[i])));
  expect(moved > 0 && moved < 1e-3).toBe(true);

  writeFileSync(data, encodeWav({ rate: 1000, samples: new Float32Array(800) }));
  await expect(trainJukebox({ config, data, out: join(folder, "never") })).rejects.toThrow(/silent/);
});

import { mean, spreadEvenly } from "@reverie/base";
import { openSounds, type SoundDataset, type SoundOptions, type Split } from "@reverie/datasets";
import { peakOf } from "@reverie/media/sound";
import { type Key, randomKey } from "@reverie/tensor";
import type { Music } from "../music.js";
import { SignalToNoise } from "../snr.js";
import { priorJudge } from "./prior-scores.js";
import { plainCopy, requireSignal, soundOf, stretchesOf, tonality } from "./scores.js";

const MOST_LISTED = 12;
const STRETCH_SECONDS = 60;
const GENERATED = { clips: 4, seconds: 4 };

export interface EvaluateOptions extends Omit<SoundOptions, "rate" | "clips" | "seconds"> {
  readonly data: string;
  /** Default "test". */
  readonly split?: Split;
  /** Score at most this many stretches of a minute, spread evenly. */
  readonly limit?: number;
  readonly seed?: number;
}

export interface MusicScores {
  /** Of the whole split, in decibels. Silence would score 0. */
  readonly snr: number;
  /** The same for plain samples at the model's bit rate. */
  readonly plainSnr: number;
  readonly bitRate: number;
  /** The share of the codebooks' entries that were chosen. */
  readonly usage: number;
  /** For each recording, if there are few. */
  readonly files?: readonly { readonly name: string; readonly snr: number; readonly plainSnr: number }[];
  readonly prior?: {
    readonly bitsPerCode: { readonly model: number; readonly frequencies: number; readonly uniform: number };
    readonly tonality: { readonly generated: number; readonly real: number; readonly randomCodes: number };
  };
  readonly protocol: { readonly data: string; readonly split: Split; readonly seconds: number; readonly rate: number };
}

/** Each clip of a split from end to end, in stretches. */
function sweep(dataset: SoundDataset, { split = "test", limit = Infinity }: EvaluateOptions) {
  const length = STRETCH_SECONDS * dataset.rate;
  const all = dataset
    .clips(split)
    .flatMap((clip) =>
      Array.from({ length: Math.ceil(clip.samples / length) }, (_, i) => ({ clip, start: i * length })),
    );
  return { length, windows: spreadEvenly(all, limit) };
}

async function scorePrior(
  model: Music,
  dataset: SoundDataset,
  key: Key,
  options: EvaluateOptions,
): Promise<MusicScores["prior"]> {
  if (!model.prior) return undefined;
  const { split = "test", signal, onProgress } = options;
  const [{ clips, seconds }, { rate }] = [GENERATED, dataset];
  const judge = await priorJudge(model, model.prior, dataset, split, 256);
  const sums = { generated: 0, randomCodes: 0 };
  for (let clip = 0; clip < clips; clip++) {
    const made = await model.generate({ seconds, key: key.fold(clip), signal, onProgress });
    const random = key.fold("random").fold(clip).random();
    sums.generated += tonality(await model.decode(made));
    sums.randomCodes += tonality(
      await model.decode({ codes: made.codes.map(() => random.integer(model.codebooks[0])) }),
    );
  }
  const real = stretchesOf(dataset, split, seconds * rate, clips).map((samples) => tonality({ rate, samples }));
  return {
    bitsPerCode: { model: await judge.bits(), ...judge.baselines },
    tonality: {
      generated: sums.generated / clips,
      real: mean(real),
      randomCodes: sums.randomCodes / clips,
    },
  };
}

/** Scores the codec, and the prior if there is one, on held-out sound and beside trivial baselines. */
export async function evaluateMusic(model: Music, options: EvaluateOptions): Promise<MusicScores> {
  const { data, split = "test", seed = 0, signal, onProgress } = options;
  const { bitRate, codebooks, rate } = model;
  const dataset = await openSounds(data, { ...options, rate });
  const { windows, length } = sweep(dataset, options);
  const pair = () => ({ own: new SignalToNoise(), plain: new SignalToNoise() });
  const [whole, files, used] = [pair(), new Map<string, ReturnType<typeof pair>>(), new Set<number>()];
  let [seconds, peak] = [0, 0];
  for (const [done, window] of windows.entries()) {
    onProgress?.({ task: "scoring", done, total: windows.length });
    const sound = { rate, samples: soundOf(window, length) };
    const encoded = await model.encode(sound, { signal });
    const [copy, plain] = [await model.decode(encoded, { signal }), plainCopy(sound, bitRate)];
    const file = files.get(window.clip.name) ?? pair();
    files.set(window.clip.name, file);
    for (const sums of [whole, file]) {
      sums.own.add(sound.samples, copy.samples);
      sums.plain.add(sound.samples, plain);
    }
    for (const [i, code] of encoded.codes.entries()) used.add(code * codebooks.length + (i % codebooks.length));
    [seconds, peak] = [seconds + sound.samples.length / rate, Math.max(peak, peakOf(sound.samples))];
  }
  requireSignal(data, split, peak);
  const listed = [...files].map(([name, { own, plain }]) => ({ name, snr: own.decibels, plainSnr: plain.decibels }));
  return {
    snr: whole.own.decibels,
    plainSnr: whole.plain.decibels,
    bitRate,
    usage: used.size / (codebooks.length * codebooks[0]),
    files: listed.length <= MOST_LISTED ? listed : undefined,
    prior: await scorePrior(model, dataset, randomKey(seed), options),
    protocol: { data, split, seconds, rate },
  };
}

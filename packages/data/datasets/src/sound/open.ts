import { InputError, leaderFirst, suggest } from "@reverie/base";
import { parseFootage } from "@reverie/media";
import { requireRate } from "@reverie/media/sound";
import { tensor } from "@reverie/tensor";
import { drawBatch } from "../batches/orders.js";
import { WindowIndex } from "../batches/windows.js";
import { digest, mapSplits, type Splits } from "../catalog.js";
import { requireWhole } from "../checks.js";
import { SOUND_WORLDS } from "../names.js";
import type { SkippedFile, Split } from "../types.js";
import { sliceSound } from "./clips.js";
import { soundWorldAt } from "./find.js";
import { openRecordings } from "./recordings.js";
import type { SoundBatch, SoundClip, SoundDataset, SoundLoaderOptions, SoundOptions, SoundWindow } from "./types.js";
import { DEFAULT_RATE, worldClips } from "./worlds/render.js";

class Sounds implements SoundDataset {
  constructor(
    readonly path: string,
    readonly rate: number,
    readonly fingerprint: string,
    readonly splits: Splits<SoundClip>,
    readonly skipped: readonly SkippedFile[] = [],
  ) {}

  clips(split: Split): readonly SoundClip[] {
    const clips = this.splits[split === "val" && this.splits.val.length === 0 ? "test" : split];
    if (clips.length > 0) return clips;
    throw new InputError(`${this.path}: has no sound in its ${split} split; add recordings, or choose another split`);
  }

  loader({ key, batchSize, samples, align = 1, split = "train" }: SoundLoaderOptions): {
    batch(n: number): SoundBatch;
  } {
    requireWhole({ batchSize, samples, align }, 1);
    // A clip is drawn as often as it is long, however few places a window has in it.
    const index = this.#index(split, samples, (clip) => Math.ceil(clip.samples / samples) * samples);
    return {
      batch(n) {
        const random = key.fold("starts").fold(n).random();
        const windows = drawBatch(key, n, batchSize, index.count).map((number) => {
          const { clip } = index.at(number).clip;
          return { clip, start: align * random.integer(Math.floor(Math.max(0, clip.samples - samples) / align) + 1) };
        });
        const data = new Float32Array(batchSize * samples);
        for (const [i, { clip, start }] of windows.entries()) data.set(clip.read(start, samples), i * samples);
        return { sound: tensor(data, [batchSize, 1, samples]), windows };
      },
    };
  }

  windows(split: Split, { samples, limit }: { samples: number; limit?: number }): SoundWindow[] {
    requireWhole({ samples, limit }, 1);
    const index = this.#index(split, samples, (clip) => Math.max(samples, clip.samples));
    const length = Math.min(limit ?? index.count, index.count);
    return Array.from({ length }, (_, i) => {
      const { clip: entry, start } = index.at(Math.floor(((i + 0.5) * index.count) / length));
      return { clip: entry.clip, start };
    });
  }

  #index(
    split: Split,
    samples: number,
    lengthOf: (clip: SoundClip) => number,
  ): WindowIndex<{ clip: SoundClip; frames: number }> {
    return new WindowIndex(
      this.clips(split).map((clip) => ({ clip, frames: lengthOf(clip) })),
      samples,
      samples,
    );
  }
}

/**
 * Opens a sound file, a video's sound track, a folder of either, `synth:vowels` or `synth:tunes`, as one channel at one
 * rate. Every file is decoded into the cache now, so that training meets no bad one.
 */
export async function openSounds(path: string, options: SoundOptions = {}): Promise<SoundDataset> {
  const { rate = DEFAULT_RATE, clips, seconds } = options;
  const { start = 0, end } = parseFootage({ start: options.start, end: options.end });
  requireRate(rate);
  const world = soundWorldAt(path);
  if (world) {
    const whole = worldClips(world, { rate, clips, seconds });
    const [from, to] = [start, end ?? Number.POSITIVE_INFINITY].map((time) => Math.round(time * rate));
    if (from >= whole.train[0].samples) throw new InputError(`${path}: has no sound after ${start} s; lower the start`);
    const splits = mapSplits((split) => whole[split].map((clip) => sliceSound(clip, from, to, rate)));
    return new Sounds(path, rate, digest(path, rate, start, end, clips, seconds), splits);
  }
  if (path.startsWith("synth:")) {
    throw new InputError(`${path}: is no world of sound; ${suggest(path.slice("synth:".length), SOUND_WORLDS)}`);
  }
  const { splits, skipped, stamps } = await leaderFirst(() => openRecordings(path, { ...options, rate, start, end }));
  return new Sounds(path, rate, digest(rate, start, end, stamps), splits, skipped);
}

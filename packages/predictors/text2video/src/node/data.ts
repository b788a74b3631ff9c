import { InputError } from "@reverie/base";
import { type CaptionOptions, type Clip, type Dataset, readCaptions, type Split } from "@reverie/datasets";
import type { Key, Tensor } from "@reverie/tensor";
import type { BatchSource, HookContext } from "@reverie/train";
import type { TextToVideo } from "../model.js";
import { MOST_WORDS, type Vocabulary, wordsOf } from "../words.js";
import type { CaptionedBatch } from "./loss.js";

const BACKDROP_FRAMES = 101;

export interface Captioned {
  readonly clip: Clip;
  readonly caption: string;
}

/** Single spaces, and as many whole pieces as the limit allows. */
function tidy(caption: string): string {
  let words = 0;
  const fits = (piece: string): boolean => {
    words += wordsOf(piece).length;
    return words <= MOST_WORDS;
  };
  const kept = caption.trim().split(/\s+/).filter(fits).join(" ");
  return kept || wordsOf(caption).slice(0, MOST_WORDS).join(" ");
}

/** Each clip with each of its captions, by split. */
export async function readPairs(dataset: Dataset, options: CaptionOptions): Promise<(split: Split) => Captioned[]> {
  const captions = await readCaptions(dataset, options);
  const pairs = (split: Split): Captioned[] =>
    dataset.clips(split).flatMap((clip) => {
      const usable = (captions.get(clip) ?? []).map(tidy).filter((caption) => wordsOf(caption).length > 0);
      return usable.map((caption) => ({ clip, caption }));
    });
  const captioned = new Set([...pairs("train"), ...pairs("val"), ...pairs("test")].map(({ clip }) => clip));
  if (captioned.size === 0) {
    throw new InputError(
      `${dataset.path}: no clip has a caption; put a prompt.txt in each clip's folder, a NAME.txt beside each ` +
        "video, or list clips and captions in captions.csv",
    );
  }
  const bare = dataset.clips("train").filter((clip) => !captioned.has(clip));
  if (bare.length > 0) options.onNote?.(`left out ${bare.length} clip(s) without a caption, such as ${bare[0].source}`);
  return pairs;
}

/** The pairs in which every word is known. */
export function understood(pairs: readonly Captioned[], vocabulary: Vocabulary): Captioned[] {
  const known = new Set(pairs.map(({ caption }) => caption));
  for (const caption of known)
    if (vocabulary.unknown(caption).length > 0 || vocabulary.split(caption).length === 0) known.delete(caption);
  return pairs.filter(({ caption }) => known.has(caption));
}

/** Enough frames to measure a backdrop by: [N, 3, 1, H, W]. */
export async function randomFrames(dataset: Dataset, clips: readonly Clip[], key: Key): Promise<Tensor> {
  const random = key.random();
  const windows = Array.from({ length: BACKDROP_FRAMES }, () => {
    const clip = clips[random.integer(clips.length)];
    return { clip, start: random.integer(clip.frames) };
  });
  return (await dataset.read(windows, { frames: 1 })).video;
}

/** Pairs are drawn with replacement, each with a random window of its clip. */
export function captionedBatches(
  { config: { frames }, vocabulary }: TextToVideo,
  dataset: Dataset,
  pairs: readonly Captioned[],
  { key, batchSize }: HookContext,
): BatchSource<CaptionedBatch> {
  const length = pairs.reduce((most, { caption }) => Math.max(most, wordsOf(caption).length), 1);
  return {
    async batch(n) {
      const random = key.fold(n).random();
      const drawn = Array.from({ length: batchSize }, () => pairs[random.integer(pairs.length)]);
      const windows = drawn.map(({ clip }) => ({ clip, start: random.integer(clip.frames - frames + 1) }));
      const captions = drawn.map(({ caption }) => caption);
      return { video: (await dataset.read(windows, { frames })).video, tokens: vocabulary.encode(captions, length) };
    },
  };
}

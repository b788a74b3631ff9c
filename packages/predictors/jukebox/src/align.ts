import { InputError, type TaskOptions } from "@reverie/base";
import { requireCodeRange } from "@reverie/contracts";
import type { Matrix } from "@reverie/media/sound";
import { compile, type Tensor } from "@reverie/tensor";
import { conditionsOf, cut, firstCharacter, rowsToTensor } from "./conditions.js";
import type { Conditions } from "./network/prior.js";
import { describe, type Parts, type Placement, type Prompt, type Song } from "./song.js";
import { windowStarts } from "./windows.js";

export interface Alignment {
  /** The characters of the lyrics that the model reads. */
  readonly text: string;
  /** The attention of each code of the top level (rows) to each of them (columns). */
  readonly weights: Matrix;
  /** When each word is attended to most. A word that no window saw has no time. */
  readonly words: readonly { readonly word: string; readonly seconds?: number }[];
}

function timeWords(text: string, { rows, columns, data }: Matrix, secondsEach: number): Alignment["words"] {
  return [...text.matchAll(/\S+/g)].map(({ 0: word, index }) => {
    let [best, most] = [0, 0];
    for (let row = 0; row < rows; row++) {
      const weight = data.subarray(row * columns + index, row * columns + index + word.length).reduce((a, b) => a + b);
      if (weight > most) [best, most] = [row, weight];
    }
    return { word, seconds: most > 0 ? best * secondsEach : undefined };
  });
}

/** Lays the top prior's attention to the lyrics out over a whole song. Where windows overlap, the earlier wins. */
export async function alignLyrics(
  parts: Parts,
  { top: codes }: Song,
  prompt: Prompt,
  options: Placement & TaskOptions,
): Promise<Alignment> {
  const { vqvae, rate } = parts;
  const prior = parts.priors.at(0);
  const length = prior?.config.lyrics?.length;
  if (!prior || !length) throw new InputError("this model reads no lyrics, so it cannot align them");
  if (codes.length === 0) throw new InputError("the song has no codes of the top level; give a longer one");
  requireCodeRange(codes, [vqvae.size], "the top codes");
  const { context } = prior.config;
  const { text, at } = describe(parts, "top", prompt, { ...options, samples: codes.length * vqvae.hop("top") });
  if (text.length === 0) throw new InputError("lyrics: there are none to align; give some");

  const weights = { rows: codes.length, columns: text.length, data: new Float32Array(codes.length * text.length) };
  const attention = compile((window: Tensor, conditions: Conditions) => prior.alignment(window, conditions));
  let row = 0;
  try {
    for (const start of windowStarts(prior, codes.length)) {
      options.signal?.throwIfAborted();
      const window = rowsToTensor([cut(codes, start, context)]);
      const found = await (await attention(window, conditionsOf(prior, [at(start)], rate))).floats();
      const first = firstCharacter(at(start), length);
      for (; row < Math.min(codes.length, start + context); row++) {
        const own = found.subarray((row - start) * length, (row - start + 1) * length);
        weights.data.set(own.subarray(Math.max(0, -first)), row * text.length + Math.max(0, first));
      }
      options.onProgress?.({ task: "aligning", done: row, total: codes.length });
    }
  } finally {
    await attention.dispose();
  }
  return { text, weights, words: timeWords(text, weights, vqvae.hop("top") / rate) };
}

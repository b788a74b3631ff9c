import { isDeepStrictEqual } from "node:util";
import { InputError } from "@reverie/base";
import type { Cache } from "@reverie/datasets";
import { clutter } from "@reverie/priors/node";
import { type Key, type Random, tensor } from "@reverie/tensor";
import { gridOf, tokenizerOf } from "../draw.js";
import type { Emu3 } from "../emu3.js";
import type { TokenBatch } from "../loss.js";
import type { Coded, Prompts } from "../prompts.js";
import { type Captions, questionsAbout, stillCaption } from "./captions.js";
import { type CodeCaches, type CodedClip, codedClips, frameOf } from "./codes.js";
import type { Mixture } from "./presets.js";

/** The most sequences in one row. */
const MOST_PACKED = 8;
/** The share of the images whose caption also tells of motion. */
const WHOLE_CAPTIONS = 0.25;
/** A cut caption may be spelled in a few more tokens than the whole. */
const SPARE_TOKENS = 2;

/** A prompt, and the tokens that should follow it. */
export interface Sequence {
  readonly prompt: readonly number[];
  readonly rest: readonly number[];
  readonly isAnswer: boolean;
}

export const lengthOf = ({ prompt, rest }: Sequence): number => prompt.length + rest.length;

/** Spells training sequences, and packs them into rows. */
export class Sequences {
  readonly #model: Emu3;
  readonly #prompts: Prompts;
  readonly #codeTokens: ReadonlySet<number>;

  constructor(model: Emu3) {
    this.#model = model;
    this.#prompts = model.prompts;
    this.#codeTokens = new Set(model.vocabulary.codebooks.flatMap((tokens) => [...tokens]));
  }

  /** The first `given` latent frames belong to the prompt, so they are not learned. */
  drawing(caption: string, { codes, grid }: Coded, isVideo: boolean, given = 0): Sequence {
    const { vocabulary } = this.#model;
    const [tokens, opening] = [vocabulary.spell(codes, grid), vocabulary.slotCount([given, grid[1], grid[2]])];
    return {
      prompt: [...this.#prompts.drawing(caption, grid, isVideo), ...tokens.slice(0, opening)],
      rest: tokens.slice(opening),
      isAnswer: false,
    };
  }

  answering(picture: Coded, text: string, answer: string): Sequence {
    const rest = [...this.#model.text.encode(` ${answer}`), this.#model.vocabulary.marks.end];
    return { prompt: this.#prompts.chat([{ role: "user", text, pictures: [picture] }]), rest, isAnswer: true };
  }

  /** The length of row that holds any sequence with these captions. */
  rowLength(captions: readonly string[]): number {
    const { config, vocabulary, input, text } = this.#model;
    const isVideo = config.frames > 1;
    const grid = gridOf(tokenizerOf(this.#model), input.size, isVideo ? config.frames : undefined);
    const blank = { codes: new Int32Array(vocabulary.slotCount(grid)), grid };
    const longest = (texts: readonly string[]): string =>
      texts
        .map((one) => ({ one, tokens: text.encode(one).length }))
        .reduce((a, b) => (b.tokens > a.tokens ? b : a), { one: "", tokens: 0 }).one;
    const caption = longest(captions);
    const question = longest(questionsAbout(caption).flatMap(({ wordings }) => wordings));
    const still = { ...blank, grid: gridOf(tokenizerOf(this.#model), input.size) };
    const length = Math.max(
      lengthOf(this.drawing(caption, blank, isVideo)),
      lengthOf(this.answering(still, question, caption)),
    );
    if (length <= config.context) return length + SPARE_TOKENS;
    const cause = `a sample takes up to ${length} tokens, and the model's context is ${config.context}`;
    throw new InputError(`context: ${cause}; raise it, or lower frames or the size`);
  }

  /** Marks are forced by the grammar, so only codes and answers are learned. What overhangs a row is cut off. */
  pack(rows: readonly (readonly Sequence[])[], length: number): TokenBatch {
    const size = rows.length * length;
    const [tokens, targets, sequences] = [new Int32Array(size), new Int32Array(size), new Int32Array(size).fill(-1)];
    const [isCode, isAnswer] = [new Float32Array(size), new Float32Array(size)];
    for (const [r, row] of rows.entries()) {
      let at = r * length;
      for (const [number, sequence] of row.entries()) {
        const all = [...sequence.prompt, ...sequence.rest];
        for (let i = 1; i < all.length && at < (r + 1) * length; i++, at++) {
          [tokens[at], targets[at], sequences[at]] = [all[i - 1], all[i], number];
          if (i < sequence.prompt.length) continue;
          if (sequence.isAnswer) isAnswer[at] = 1;
          else isCode[at] = Number(this.#codeTokens.has(all[i]));
        }
      }
    }
    const shaped = (values: Int32Array | Float32Array): TokenBatch["tokens"] => tensor(values, [rows.length, length]);
    return {
      tokens: shaped(tokens),
      targets: shaped(targets),
      sequences: shaped(sequences),
      isCode: shaped(isCode),
      isAnswer: shaped(isAnswer),
    };
  }
}

const pick = <T>(random: Random, choices: readonly T[]): T => choices[random.integer(choices.length)];

/** No caption, a run of its words, or all of it. */
function varied(caption: string, { blank, shorten }: Mixture, random: Random): string {
  const chance = random.uniform();
  if (chance < blank) return "";
  if (chance >= blank + shorten) return caption;
  const words = caption.split(" ");
  const [first, last] = [random.integer(words.length), random.integer(words.length)].sort((a, b) => a - b);
  return words.slice(first, last + 1).join(" ");
}

/** A cluttered clip's first latent frame is `given`, since a model that learned it would draw clutter. */
async function drawClips(
  cache: Cache,
  { clutter: most }: Mixture,
  key: Key,
  n: number,
  count: number,
): Promise<(CodedClip & { readonly given?: number })[]> {
  const batch = await cache.batch(key.fold("clips"), n, count);
  const plain = await codedClips(batch);
  if (!most) return plain;
  const cluttered = await codedClips({ ...batch, values: clutter(batch.values, most, key.fold("clutter").fold(n)) });
  return cluttered.map((clip, b) => ({ ...clip, given: Number(!isDeepStrictEqual(clip.codes, plain[b].codes)) }));
}

/** Batch n of a run. A row holds one clip, or as many images or questions as fit. */
export function mixedBatches(
  model: Emu3,
  caches: CodeCaches,
  captions: Captions,
  mixture: Mixture,
  length: number,
): (key: Key, n: number, rows: number) => Promise<TokenBatch> {
  const sequences = new Sequences(model);
  const [video, image, chat] = [
    model.config.frames > 1 ? mixture.video : 0,
    mixture.image,
    captions.size > 0 ? mixture.chat : 0,
  ];
  if (video + image + chat === 0) throw new InputError("data: no task is left to learn; raise data.image above 0");

  return async (key, n, count) => {
    const random = key.fold("tasks").fold(n).random();
    const captionOf = ({ clip }: CodedClip): string => pick(random, captions.get(clip) ?? [""]);
    function ofStill(still: CodedClip, asks: boolean): Sequence {
      const [picture, caption] = [frameOf(still, random.integer(still.grid[0])), captionOf(still)];
      if (asks && caption) {
        const { wordings, answer } = pick(random, questionsAbout(caption));
        return sequences.answering(picture, pick(random, wordings), answer);
      }
      return sequences.drawing(
        varied(random.uniform() < WHOLE_CAPTIONS ? caption : stillCaption(caption), mixture, random),
        picture,
        false,
      );
    }

    const clips = video > 0 ? await drawClips(caches.clips, mixture, key, n, count) : [];
    const stills = await codedClips(await caches.stills.batch(key.fold("stills"), n, 2 * count));
    const offset = random.uniform();
    let taken = 0;
    const rows = Array.from({ length: count }, (_, r): Sequence[] => {
      // Evenly spaced draws give every batch nearly the same mixture.
      const task = ((r + offset) / count) * (video + image + chat);
      if (task < video) {
        return [sequences.drawing(varied(captionOf(clips[r]), mixture, random), clips[r], true, clips[r].given)];
      }
      const row: Sequence[] = [];
      for (let used = 0; row.length < MOST_PACKED; ) {
        const sequence = ofStill(stills[taken++ % stills.length], task >= video + image);
        used += lengthOf(sequence) - 1;
        if (used > length && row.length > 0) break;
        row.push(sequence);
      }
      return row;
    });
    return sequences.pack(rows, length);
  };
}

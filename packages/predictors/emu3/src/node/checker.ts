// For the `shapes` world. What is drawn is judged by `readShapes`, which is given the pixels and nothing else.
import { mapOverRanks, type TaskOptions } from "@reverie/base";
import {
  CAPTION_PARTS,
  type Caption,
  type Dataset,
  readShapes,
  type ShapesAccuracy,
  type Split,
  shapesAccuracy,
} from "@reverie/datasets";
import { tensorToClips } from "@reverie/media";
import type { Key } from "@reverie/tensor";
import { wholeText } from "../chat.js";
import type { Emu3 } from "../emu3.js";
import { type Captions, questionsAbout } from "./captions.js";

const BATCH = 24;
/** Frames of each held-out clip that are asked about. */
const FRAMES_ASKED = 4;
const ANSWER_TOKENS = 8;

type Options = TaskOptions & { readonly key: Key };

export interface DrawingScores extends Partial<ShapesAccuracy> {
  readonly of: string;
  readonly samples: number;
}

export interface AnswerScores {
  readonly of: string;
  readonly images: number;
  /** Both the colour and the shape, each asked for on its own. */
  readonly right: number;
  readonly color: number;
  readonly shape: number;
}

const { colors, shapes, motions } = CAPTION_PARTS;
export const THINGS: readonly string[] = colors.flatMap((color) => shapes.map((shape) => `${color} ${shape}`));
export const HAPPENINGS: readonly string[] = THINGS.flatMap((thing) => motions.map((motion) => `${thing} ${motion}`));

/** One sample of each prompt. The second row pairs the same samples with prompts at random. */
export async function checkDrawing(
  model: Emu3,
  of: "images" | "videos",
  prompts: readonly string[],
  { key, signal, onProgress }: Options,
): Promise<DrawingScores[]> {
  const size = Math.min(BATCH, prompts.length);
  const firsts = Array.from({ length: Math.ceil(prompts.length / size) }, (_, i) => i * size);
  const found = await mapOverRanks(firsts, async (first): Promise<Caption[]> => {
    onProgress?.({ task: `checking ${of}`, done: first, total: prompts.length });
    const batch = [...prompts, ...prompts].slice(first, first + size);
    const request = { key: key.fold(of).fold(first), signal };
    const drawn = await (of === "images" ? model.image(batch, request) : model.clip(batch, request));
    return (await tensorToClips(drawn)).map(readShapes);
  });
  const seen = found.flat().slice(0, prompts.length);
  const shuffled = Array.from(key.random().permutation(seen.length), (index) => seen[index]);
  return [seen, shuffled].map((captions, row) => {
    const { motion, ...rest } = shapesAccuracy(prompts, captions);
    return {
      of: row === 0 ? of : `${of}, ignoring the text`,
      samples: seen.length,
      ...rest,
      ...(of === "videos" && { motion }),
    };
  });
}

/** Asks for the colour and the shape of held-out frames. An answer must be the very word. */
export async function checkAnswers(
  model: Emu3,
  dataset: Dataset,
  captions: Captions,
  options: Options & { readonly split: Split; readonly limit: number },
): Promise<AnswerScores[]> {
  const { split, limit, key, signal, onProgress } = options;
  const windows = dataset
    .clips(split)
    .filter((clip) => captions.has(clip))
    .slice(0, limit)
    .flatMap((clip) => {
      const count = Math.min(FRAMES_ASKED, clip.frames);
      return Array.from({ length: count }, (_, i) => ({
        clip,
        start: Math.round((i * (clip.frames - 1)) / Math.max(1, count - 1)),
      }));
    });
  const asked = await mapOverRanks(windows, async (window, i) => {
    onProgress?.({ task: "checking answers", done: i, total: windows.length });
    const [images] = await tensorToClips((await dataset.read([window], { frames: 1 })).video);
    const random = key.fold("questions").fold(i).random();
    const pairs: { given: string; answer: string }[] = [];
    for (const { wordings, answer } of questionsAbout(captions.get(window.clip)?.[0] ?? "").filter(
      ({ about }) => about !== "both",
    )) {
      const text = wordings[random.integer(wordings.length)];
      pairs.push({
        answer,
        given: await wholeText(model.chat([{ role: "user", text, images }], { maxTokens: ANSWER_TOKENS, signal })),
      });
    }
    return pairs;
  });
  const scores = (of: string, givenFor: (i: number, part: number) => string): AnswerScores => {
    const share = (...parts: number[]): number =>
      asked.filter((pairs, i) => parts.every((part) => givenFor(i, part) === pairs[part].answer)).length / asked.length;
    return { of, images: asked.length, right: share(0, 1), color: share(0), shape: share(1) };
  };
  const other = key.random().permutation(asked.length);
  return [
    scores("answers", (i, part) => asked[i][part].given),
    scores("answers, ignoring the image", (i, part) => asked[other[i]][part].given),
  ];
}

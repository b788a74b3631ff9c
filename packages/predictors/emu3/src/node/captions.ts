import { asShapes, type CaptionOptions, type Clip, type Dataset, readCaptions, SPLITS } from "@reverie/datasets";
import type { Language } from "../emu3.js";
import { wordsOf } from "../text/words.js";

/** Of a caption; the rest is cut off. */
const MOST_WORDS = 64;
/** These keep a model's config.json small. With more words, none is listed. */
const MOST_KEPT = { words: 5000, examples: 12 };

export type Captions = ReadonlyMap<Clip, readonly string[]>;

export interface Question {
  readonly about: "color" | "shape" | "both";
  readonly wordings: readonly string[];
  readonly answer: string;
}

const DESCRIBE = [
  "Describe the image.",
  "What is this?",
  "What is in the picture?",
  "What do you see?",
  "What does it show?",
  "",
];

function wordingsFor(part: string): string[] {
  const things = ["it", "this", "the object", "in the image"];
  return [
    ...things.map((thing) => `What ${part} is ${thing}?`),
    `What is its ${part}?`,
    `What is the ${part}`,
    `Which ${part}?`,
    `Name the ${part}.`,
  ];
}

const ABOUT_COLOR = ["colour", "color"].flatMap((word) => [...wordingsFor(word), `What ${word} is the shape?`]);
const ABOUT_SHAPE = wordingsFor("shape");

/** What a single frame shows of a caption. Only of `shapes` is it known which words tell of motion. */
export function stillCaption(caption: string): string {
  const parts = asShapes(caption);
  return parts ? `${parts.color} ${parts.shape}` : caption;
}

/** What can be asked about a frame of a clip with this caption. */
export function questionsAbout(caption: string): Question[] {
  const parts = asShapes(caption);
  const whole: Question = { about: "both", wordings: DESCRIBE, answer: stillCaption(caption) };
  if (!parts) return [whole];
  return [
    { about: "color", wordings: ABOUT_COLOR, answer: parts.color },
    { about: "shape", wordings: ABOUT_SHAPE, answer: parts.shape },
    whole,
  ];
}

/** Each clip's captions, or failing those the name of its class. */
export async function captionsOf(dataset: Dataset, options: CaptionOptions): Promise<Captions> {
  const found = await readCaptions(dataset, options);
  const captions = new Map<Clip, string[]>();
  for (const clip of SPLITS.flatMap((split) => dataset.clips(split))) {
    const own = found.get(clip) ?? dataset.classes.slice(clip.label, clip.label + 1);
    const tidy = own.map((caption) => caption.trim().split(/\s+/).slice(0, MOST_WORDS).join(" ")).filter(Boolean);
    if (tidy.length > 0) captions.set(clip, tidy);
  }
  return captions;
}

export function distinctCaptions(captions: Captions, clips: readonly Clip[]): string[] {
  return [...new Set(clips.flatMap((clip) => captions.get(clip) ?? []))];
}

/** All the text that training can show, but for cut captions. */
export function textsOf(captions: readonly string[]): string[] {
  const wordings = new Set(captions.flatMap(questionsAbout).flatMap(({ wordings }) => wordings));
  return [...captions, ...wordings, "USER: ASSISTANT:"];
}

/** What a model knows after training on these captions, with what it knew `before` if it is being fine-tuned. */
export function languageOf(captions: readonly string[], before?: { readonly language?: Language }): Language {
  const earlier = before ? before.language : { words: [], examples: [] };
  // A model that knew all words still does.
  const words = earlier?.words && [...new Set([...earlier.words, ...textsOf(captions).flatMap(wordsOf)])].sort();
  return {
    words: words && words.length <= MOST_KEPT.words ? words : undefined,
    examples: captions.length > 0 ? captions.slice(0, MOST_KEPT.examples) : (earlier?.examples ?? []),
  };
}

import { InputError, parseSettings } from "@reverie/base";
import { clipsToTensor, type Frame, fitFrame, resizeFrame } from "@reverie/media/frames";
import { drawSettings } from "@reverie/priors";
import { randomKey } from "@reverie/tensor";
import { z } from "zod";
import { cellOf, gridOf, tokenizerOf } from "./draw.js";
import type { Emu3 } from "./emu3.js";
import type { Coded, Role } from "./prompts.js";
import type { TextRequest, TokenOptions } from "./sample.js";
import { readingSize } from "./sizes.js";
import { noteUnknownWords } from "./text/words.js";
import { encodeImages } from "./tokenizer/images.js";

export interface Message {
  readonly role: Role;
  readonly text: string;
  /** They come before the text. */
  readonly images?: readonly Frame[];
}

/** Without a temperature, top-k or top-p, each token is the likeliest. */
export interface AnswerOptions extends Partial<TokenOptions>, Pick<TextRequest, "goesOn"> {
  /** Default 256. */
  readonly maxTokens?: number;
}

const Checked = z.object({ maxTokens: z.int().positive().default(256) });

/** A model that was trained here on footage without captions has learned no text, and would answer with stray bytes. */
function requireLanguage({ parts: { language } }: Emu3): void {
  if (!language?.words || language.examples.length > 0) return;
  const remedy = "train it on clips with captions, or use a Llama";
  throw new InputError(`this model saw no captions in training, so it draws but cannot write; ${remedy}`);
}

async function encodeImage(model: Emu3, image: Frame): Promise<Coded> {
  const [tokenizer, own] = [tokenizerOf(model), model.preprocessing];
  const sized = own
    ? fitFrame(image, { ...own, crop: undefined })
    : resizeFrame(image, readingSize(image, cellOf(tokenizer), model.config.pictures), "bicubic");
  const codes = await encodeImages(tokenizer, clipsToTensor([[sized]]));
  return { codes: await codes.ints(), grid: gridOf(tokenizer, sized) };
}

/** Gives text as soon as it is whole: a token may end within a character. */
async function* answer(
  model: Emu3,
  prompt: readonly number[],
  options: AnswerOptions,
  trim: boolean,
): AsyncGenerator<string> {
  const { maxTokens: length } = parseSettings(Checked, options, "");
  const draws = drawSettings(
    { ...options, key: randomKey(0) },
    { temperature: (options.topK ?? options.topP) ? 1 : 0 },
  );
  // Some tokenizers drop the space before a text's first word, so the prompt's last token stays in front.
  const tokens = prompt.slice(-1);
  const start = model.text.decode(tokens).length;
  let [text, given] = ["", 0];
  for await (const token of model.generator.tokens(prompt, {
    ...options,
    ...draws,
    length,
    key: options.key ?? randomKey(0),
  })) {
    tokens.push(token);
    const raw = model.text.decode(tokens).slice(start);
    text = trim ? raw.trimStart() : raw;
    if (text.endsWith("\ufffd") || text.length === given) continue;
    yield text.slice(given);
    given = text.length;
  }
  if (text.length > given) yield text.slice(given);
}

export async function* chat(model: Emu3, messages: readonly Message[], options: AnswerOptions): AsyncGenerator<string> {
  requireLanguage(model);
  const last = messages.at(-1);
  if (!last || (!last.text.trim() && !last.images?.length))
    throw new InputError("the message is empty; give some text or an image");
  noteUnknownWords([last.text], model.parts.language?.words, options);
  const coded = [];
  for (const { role, text, images = [] } of messages) {
    coded.push({ role, text, pictures: await Promise.all(images.map((image) => encodeImage(model, image))) });
  }
  const prompt = model.tokenizer
    ? model.prompts.chat(coded)
    : model.text.encodeChat(messages.map(({ role, text }) => ({ role, content: text })));
  yield* answer(model, prompt, options, true);
}

export async function* complete(model: Emu3, text: string, options: AnswerOptions): AsyncGenerator<string> {
  requireLanguage(model);
  yield* answer(model, model.tokenizer ? model.prompts.reading([text]) : model.text.encode(text, true), options, false);
}

/** All the pieces of an answer, joined. */
export async function wholeText(pieces: AsyncIterable<string>): Promise<string> {
  let text = "";
  for await (const piece of pieces) text += piece;
  return text;
}

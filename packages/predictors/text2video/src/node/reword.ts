import { existsSync } from "node:fs";
import { InputError, isRecord, type TaskOptions } from "@reverie/base";
import { readJson } from "@reverie/base/node";
import { resolveModelPath } from "@reverie/checkpoint/node";
import { tensor } from "@reverie/tensor";
import { openOnnxModel } from "@reverie/tensor/node";
import type { TextToVideo } from "../model.js";
import { MOST_WORDS, wordsOf } from "../words.js";

const MOST_TOKENS = 256;

export interface SentenceEncoder {
  /** A vector of length 1. Sentences that mean the same lie close together. */
  embed(sentence: string): Promise<Float32Array>;
  dispose(): Promise<void>;
}

async function readPart(path: string): Promise<Record<string, unknown>> {
  const remedy = "name a sentence encoder in ONNX form";
  const value = await readJson(path, remedy);
  if (isRecord(value)) return value;
  throw new InputError(`${path}: holds no settings; ${remedy}`);
}

/** Opens a BERT-like sentence encoder: a folder or hub name with `tokenizer.json` and `onnx/model.onnx`. */
export async function openSentenceEncoder(name: string, options: TaskOptions = {}): Promise<SentenceEncoder> {
  const base = !existsSync(name) && /^[\w-][\w.-]*\/[\w.-]+$/.test(name) ? `hf:${name}` : name;
  const locate = (file: string): Promise<string> => resolveModelPath(`${base}/${file}`, options);
  const { Tokenizer } = await import("@huggingface/tokenizers");
  const tokenizer = new Tokenizer(
    await readPart(await locate("tokenizer.json")),
    await readPart(await locate("tokenizer_config.json")),
  );
  const model = await openOnnxModel(await locate("onnx/model.onnx"));
  return {
    async embed(sentence) {
      const ids = Int32Array.from(tokenizer.encode(sentence).ids.slice(0, MOST_TOKENS));
      const feeds = model.inputs.map(({ name }) => {
        const values = name === "input_ids" ? ids : ids.map(() => Number(name === "attention_mask"));
        return [name, tensor(values, [1, ids.length])];
      });
      const states = (await model.run(Object.fromEntries(feeds)))[model.outputs[0].name]; // [1, tokens, width]
      const sum = new Float32Array(states.shape[states.rank - 1]);
      for (const [i, value] of (await states.floats()).entries()) sum[i % sum.length] += value;
      const length = Math.hypot(...sum);
      return sum.map((value) => value / length);
    },
    dispose: () => model.dispose(),
  };
}

export interface Reworded {
  /** In the model's own words. */
  readonly prompt: string;
  /** The cosine between the two; 1 if the prompt needed no change. */
  readonly similarity: number;
}

/** For each prompt with unknown words, the model's caption that is nearest in meaning. Others stay as they are. */
export async function reword(
  { vocabulary, language }: TextToVideo,
  prompts: readonly string[],
  encoder: SentenceEncoder,
): Promise<Reworded[]> {
  const embed = (text: string): Promise<Float32Array> => encoder.embed(wordsOf(text).slice(0, MOST_WORDS).join(" "));
  const isFree = (prompt: string): boolean => vocabulary.unknown(prompt).length > 0;
  const known: { prompt: string; vector: Float32Array }[] = [];
  for (const prompt of prompts.some(isFree) ? [...language.examples, ...language.heldOut] : []) {
    if (!isFree(prompt)) known.push({ prompt, vector: await embed(prompt) });
  }
  const found: Reworded[] = [];
  for (const given of prompts) {
    const wanted = isFree(given) ? await embed(given) : undefined;
    const ranked = (wanted ? known : []).map(({ prompt, vector }) => {
      return { prompt, similarity: vector.reduce((sum, value, i) => sum + value * (wanted?.[i] ?? 0), 0) };
    });
    found.push(ranked.sort((a, b) => b.similarity - a.similarity)[0] ?? { prompt: given, similarity: 1 });
  }
  return found;
}

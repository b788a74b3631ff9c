import { evaluateTokenizer, openTokenizerData } from "@reverie/tokenize";
import { likeTraining, type ReadOptions } from "./footage.js";
import type { ScoreOptions } from "./kind.js";
import { disposeAll, findModel, type LoadOptions, loadTokenizer, openPredictor } from "./load.js";
import { tokenizers } from "./table.js";

export interface EvaluateOptions extends ScoreOptions, ReadOptions, Omit<LoadOptions, "config"> {
  readonly data: string;
}

/** A model's scores beside trivial baselines, with the protocol that gave them. */
export async function evaluateModel(name: string, options: EvaluateOptions): Promise<object> {
  const isTokenizer = tokenizers.has(options.kind ?? (await findModel(name, options)).kind);
  return { model: name, ...(await (isTokenizer ? scoreTokenizer : scorePredictor)(name, options)) };
}

async function scoreTokenizer(name: string, options: EvaluateOptions): Promise<object> {
  const tokenizer = await loadTokenizer(name, options);
  try {
    const dataset = await likeTraining(tokenizer, options, (like) => openTokenizerData(tokenizer, options.data, like));
    return await evaluateTokenizer(tokenizer, dataset, options).finally(() => dataset.dispose());
  } finally {
    await tokenizer.dispose?.();
  }
}

async function scorePredictor(name: string, options: EvaluateOptions): Promise<object> {
  const { row, model } = await openPredictor(await findModel(name, options), options);
  try {
    const windows = { tokenizer: model.tokenizer, frames: row.window(model) };
    const data = await likeTraining(model, options, (like) => row.openData(options.data, { ...like, ...windows }));
    return await row.evaluate(model, data, options).finally(() => data.dispose?.());
  } finally {
    await disposeAll(model);
  }
}

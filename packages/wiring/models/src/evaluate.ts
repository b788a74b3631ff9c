import { InputError } from "@reverie/base";
import { evaluateTokenizer, openTokenizerData, withPreprocessing } from "@reverie/tokenize";
import { likeTraining, type ReadOptions } from "./footage.js";
import type { PredictorKind, PredictorModel, ScoreOptions } from "./kind.js";
import {
  disposeAll,
  findModel,
  type LoadOptions,
  loadTokenizer,
  type Opened,
  openPredictor,
  openStandalone,
  openTokenizer,
} from "./load.js";
import { isModulePath } from "./own-tokenizer.js";
import { predictors, standalone, tokenizers } from "./table.js";

export interface EvaluateOptions extends ScoreOptions, ReadOptions, Omit<LoadOptions, "config"> {
  readonly data: string;
}

/** A model's scores beside trivial baselines, with the protocol that gave them. */
export async function evaluateModel(name: string, options: EvaluateOptions): Promise<object> {
  const found = isModulePath(name) ? undefined : await findModel(name, options);
  if (found && predictors.has(options.kind ?? found.kind)) {
    return { model: name, ...(await scorePredictor(await openPredictor(found, options), options)) };
  }
  if (found && standalone.has(options.kind ?? found.kind)) {
    const { row, model } = await openStandalone(found, options);
    try {
      if (!row.evaluate) throw new InputError(`${name}: use \`reverie ${found.kind}\` to score this kind of model`);
      return {
        model: name,
        ...(await row.evaluate(model, { ...options, location: found.checkpoint ? undefined : found.location })),
      };
    } finally {
      await model.dispose();
    }
  }
  // A module, or a predictor's tokenizer, gets the scores that all tokenizers share.
  const own = found && tokenizers.has(found.kind) ? await openTokenizer(found, options) : undefined;
  const tokenizer = own?.model ?? (await loadTokenizer(name, options));
  try {
    const data = await likeTraining(tokenizer, options, (like) => openTokenizerData(tokenizer, options.data, like));
    try {
      const { protocol, ...scores } = await evaluateTokenizer(tokenizer, data, options);
      return { model: name, ...scores, ...(await own?.row.evaluate?.(own.model, data, options)), protocol };
    } finally {
      await data.dispose();
    }
  } finally {
    await tokenizer.dispose?.();
  }
}

async function scorePredictor(
  { row, model }: Opened<PredictorModel, PredictorKind>,
  options: EvaluateOptions,
): Promise<object> {
  try {
    const windows = { tokenizer: model.tokenizer, frames: row.window(model, options) };
    const data = await likeTraining(model, options, (like) =>
      row.openData(options.data, { ...withPreprocessing(model, like), ...windows }),
    );
    return await row.evaluate(model, data, options).finally(() => data.dispose?.());
  } finally {
    await disposeAll(model);
  }
}

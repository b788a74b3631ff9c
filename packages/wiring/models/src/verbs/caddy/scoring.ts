import { InputError } from "@reverie/base";
import type { Caddy } from "@reverie/caddy";
import { compareRebuilt, openRebuilt, readEvaluationConfig, rebuildDataset } from "@reverie/caddy/node";
import { type Dataset, openDataset } from "@reverie/datasets";
import { evaluateModel } from "../../evaluate.js";
import { likeTraining } from "../../footage.js";
import { type Given, withCaddy } from "./open.js";
import type { CompareOptions, EvalOptions, RebuildOptions } from "./options.js";

const RESULTS = "evaluation_results";

async function within<Result>(opening: Promise<Dataset>, work: (dataset: Dataset) => Promise<Result>): Promise<Result> {
  const dataset = await opening;
  return work(dataset).finally(() => dataset.dispose());
}

export function evaluate({ given, out = RESULTS, ...flags }: Given<typeof EvalOptions>): Promise<object> {
  const options = { ...flags, context: given, out, kind: "caddy" };
  return evaluateModel(options.model, options);
}

export function rebuild({ given, ...flags }: Given<typeof RebuildOptions>): Promise<object> {
  const options = { ...flags, context: given };
  return withCaddy(options, (model) => {
    const opening = likeTraining(model, options, (like) => openDataset(options.data, like));
    return within(opening, (dataset) => rebuildDataset(model, dataset, options));
  });
}

export async function compare({ config, given, ...rest }: Given<typeof CompareOptions>): Promise<object> {
  const flags = { ...rest, context: given };
  const stated = Object.fromEntries(Object.entries(flags).filter(([, value]) => value !== undefined));
  const options = { ...flags, ...(config ? await readEvaluationConfig(config) : {}), ...stated };
  const { data, generated, model, out = RESULTS } = options;
  if (!data || !generated)
    throw new InputError("name the real footage with --data and the rebuilt clips with --generated, or give --config");
  return within(openRebuilt(generated, options), (rebuilt) => {
    const score = (like?: Caddy): Promise<object> => {
      const { context = like?.config.evaluation.context } = options;
      const preprocessing = { size: rebuilt.preprocessing.size, ...like?.preprocessing };
      const opening = likeTraining({ preprocessing }, options, (reading) => openDataset(data, reading));
      return within(opening, (real) =>
        compareRebuilt(real, rebuilt, { ...options, out, context, skip: like?.config.evaluation.skip }),
      );
    };
    return model ? withCaddy({ ...options, model }, score) : score();
  });
}

import { join } from "node:path";
import type { Dataset } from "@reverie/datasets";
import type { Caddy } from "../../caddy.js";
import { type CompareOptions, type Comparison, compareRebuilt, openRebuilt } from "./compare.js";
import { openScorers } from "./networks.js";
import { type RebuildDatasetOptions, rebuildDataset } from "./rebuild.js";

export type EvaluateOptions = Omit<RebuildDatasetOptions & CompareOptions, "force" | "skip">;

/** Both steps of the original's evaluation. It replaces an earlier one in `out`. */
export async function evaluateCaddy(model: Caddy, dataset: Dataset, options: EvaluateOptions): Promise<Comparison> {
  // A wrong network is refused before the long first step.
  for (const scorer of (await openScorers(options, model.config.evaluation.frames)).scorers) await scorer.dispose();
  const { out, context } = await rebuildDataset(model, dataset, {
    ...options,
    out: join(options.out, "evaluation_dataset"),
    force: true,
  });
  const generated = await openRebuilt(out, options);
  try {
    return await compareRebuilt(dataset, generated, { ...options, context, skip: model.config.evaluation.skip });
  } finally {
    await generated.dispose();
  }
}

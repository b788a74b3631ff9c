import { mapOverRanks, type TaskOptions } from "@reverie/base";
import type { Dataset, Split } from "@reverie/datasets";
import { type CompileOptions, compile, type Key, randomKey, type Tensor, tensor } from "@reverie/tensor";
import { patchLength, usualGap } from "../config.js";
import { drawVisible, overHidden, reveal } from "../loss.js";
import { DEVIATION } from "../pixels.js";
import type { Zwm } from "../zwm.js";
import { cutPairs, type PairBatch, pairBatch } from "./pairs.js";

export interface FactualScores {
  readonly pairs: number;
  readonly gap: number;
  readonly maskRatio: number;
  /** Mean squared error over the hidden pixels, in [0, 1] units. */
  readonly error: number;
  /** The same for a copy of the first frame. */
  readonly copyError: number;
  readonly ratio: number;
}

export interface FactualScoreOptions extends TaskOptions {
  readonly split?: Split;
  readonly limit?: number;
  readonly gap?: number;
  readonly batchSize?: number;
}

export interface FactualScorer {
  score(dataset: Dataset, options?: FactualScoreOptions): Promise<FactualScores>;
  dispose(): Promise<void>;
}

/** Scores predictions of held-out pairs. It keeps its compiled graph, for validation to use again. */
export function factualScorer(model: Zwm, compiling: CompileOptions = {}): FactualScorer {
  const { config, network } = model;
  const errorsOf = compile((batch: PairBatch, key: Key) => {
    const pair = cutPairs(batch, config);
    const visible = drawVisible(pair, config, key);
    const unit = tensor(Array.from({ length: patchLength(config) }, (_, i) => DEVIATION[i % 3]));
    const errorOf = (guess: Tensor): Tensor => overHidden(guess.sub(pair.second).mul(unit).square(), visible);
    return [errorOf(network.predict(reveal(pair, visible))), errorOf(pair.first)];
  }, compiling);

  async function score(dataset: Dataset, options: FactualScoreOptions = {}): Promise<FactualScores> {
    const { split = "test", limit = 256, gap = usualGap(config), batchSize = 1, signal, onProgress } = options;
    const batches = dataset.windows(split, { frames: 2, skip: gap - 1, hop: 1, batchSize, limit });
    const parts = await mapOverRanks(batches, async (batch, index) => {
      signal?.throwIfAborted();
      const [own, copied] = await errorsOf(pairBatch(batch), randomKey(index * batchSize));
      const count = batch.windows.length;
      onProgress?.({ task: "predicting", done: index * batchSize + count, total: limit });
      return [count, count * (await own.item()), count * (await copied.item())];
    });
    const [pairs, error, copyError] = [0, 1, 2].map((i) => parts.reduce((sum, part) => sum + part[i], 0));
    const means = { error: error / pairs, copyError: copyError / pairs, ratio: error / copyError };
    return { pairs, gap, maskRatio: config.maskRatio, ...means };
  }
  return { score, dispose: errorsOf.dispose };
}

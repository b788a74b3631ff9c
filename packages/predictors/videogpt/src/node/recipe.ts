import { decodeVideo } from "@reverie/contracts";
import type { Dataset } from "@reverie/datasets";
import type { CodeBatch } from "@reverie/priors";
import { type CodeFile, clutter, type PriorRecipeOptions, priorRecipe } from "@reverie/priors/node";
import type { Key } from "@reverie/tensor";
import type { Preview, Recipe } from "@reverie/train";
import { videoGptLoss } from "../loss.js";
import type { VideoGpt } from "../model.js";
import { slidingOf } from "../windows.js";

const PREVIEW_FRAMES = 16;
/** Tables, norms and output layers. */
const ADAM_ONLY = /embedding|pos_embd|fc_out|norm\.|neighbours\.(fc_in|place|repeat)|resnet\.stem/;

/** Trains a prior on footage, whose codes are computed once and cached, or on a file of codes. */
export async function videoGptRecipe(
  prior: VideoGpt,
  data: Dataset | CodeFile,
  options: PriorRecipeOptions = {},
): Promise<Recipe<CodeBatch>> {
  const { shown, ...shared } = await priorRecipe(prior, data, options);
  const most = "endless" in data && data.endless ? 0 : prior.config.clutter;
  const cluttered = (batch: CodeBatch, key: Key): CodeBatch =>
    most > 0 && !batch.given ? { ...batch, codes: clutter(batch.codes, most, key.fold("clutter")) } : batch;
  return {
    ...shared,
    title: "VideoGPT",
    objectives: [
      { loss: (batch, { mode, key }) => videoGptLoss(prior, cluttered(batch, key), mode), adamOnly: ADAM_ONLY },
    ],
    save: (folder, step) => prior.save(folder, { step }),
    preview: (context) => continuations(prior, shown, context),
  };
}

async function continuations(
  prior: VideoGpt,
  batch: CodeBatch,
  context: { key: Key; signal?: AbortSignal },
): Promise<Preview[]> {
  const { tokenizer, grid, config } = prior;
  if (!tokenizer) return [];
  const { context: known, advance } = slidingOf(prior);
  const { codes, labels, given } = batch;
  const slides = Math.max(0, Math.ceil((PREVIEW_FRAMES - config.sequenceLength) / tokenizer.spec.window));
  const sampled = await prior.sample({
    key: context.key,
    signal: context.signal,
    prefix: known > 0 ? codes.slice(1, 0, known) : undefined,
    count: known > 0 || given ? 1 : codes.shape[0],
    frames: grid[0] - known + (given || known === 0 ? 0 : slides * advance),
    class: labels && [...(await labels.ints())],
    given,
  });
  const title = `Held-out openings of ${known * tokenizer.spec.stride[0]} frames, continued`;
  return [{ title, video: await decodeVideo(tokenizer, sampled), columns: codes.shape[0], fps: prior.input.fps }];
}

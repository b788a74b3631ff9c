import { decodeVideo } from "@reverie/contracts";
import type { Dataset } from "@reverie/datasets";
import type { CodeBatch } from "@reverie/priors";
import { type CodeFile, type PriorRecipeOptions, priorRecipe } from "@reverie/priors/node";
import type { Key } from "@reverie/tensor";
import type { Preview, Recipe } from "@reverie/train";
import { pixelCnnLoss } from "../loss.js";
import type { PixelCnn } from "../pixelcnn.js";

const PREVIEW_SAMPLES = 8;
/** Tables and output layers. */
const ADAM_ONLY = /embedding|phase|output_conv\.2|fc_out/;

/** Trains a prior on footage, whose codes are computed once and cached, or on a file of codes. */
export async function pixelCnnRecipe(
  prior: PixelCnn,
  data: Dataset | CodeFile,
  options: PriorRecipeOptions = {},
): Promise<Recipe<CodeBatch>> {
  const { shown: _, ...shared } = await priorRecipe(prior, data, options);
  return {
    ...shared,
    title: "PixelCNN",
    objectives: [{ loss: (batch, { mode }) => pixelCnnLoss(prior, batch, mode), adamOnly: ADAM_ONLY }],
    save: (folder, step) => prior.save(folder, { step }),
    preview: (context) => samples(prior, context),
  };
}

async function samples(prior: PixelCnn, { key, signal }: { key: Key; signal?: AbortSignal }): Promise<Preview[]> {
  const { tokenizer, classes, fps } = prior.domain;
  if (!tokenizer) return [];
  const names =
    classes.length > 0 ? Array.from({ length: PREVIEW_SAMPLES }, (_, i) => classes[i % classes.length]) : undefined;
  const codes = await prior.sample({ key, signal, count: PREVIEW_SAMPLES, class: names, frames: prior.grid[0] });
  const title = names ? `Samples of ${names.join(", ")}` : "Samples";
  return [{ title, video: await decodeVideo(tokenizer, codes), columns: PREVIEW_SAMPLES, fps }];
}

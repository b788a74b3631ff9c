import { InputError, type TaskOptions } from "@reverie/base";
import { encodeVideo } from "@reverie/contracts";
import { type Batch, cacheFrames, cacheWindows, type Dataset, type Split } from "@reverie/datasets";
import { type Tensor, tensor } from "@reverie/tensor";
import type { Recipe } from "@reverie/train";
import type { CodeBatch, Prior } from "../prior.js";
import { labelsOf } from "./classes.js";
import { type CodeFile, fileWindows } from "./codes.js";

export interface Preparation extends TaskOptions {
  /** Seconds that encoding may take. */
  readonly budgetSeconds?: number;
  /** The most windows that training will draw. */
  readonly windows?: number;
}

/** A prior's windows of codes, from footage or from a file. */
export interface CodeWindows {
  /** At most `limit` windows, spread evenly over a split. */
  sweep(split: Split, batchSize: number, limit: number): AsyncIterable<CodeBatch>;
  /** Prepares random batches of the training split. */
  training(options: Preparation): Promise<Recipe<CodeBatch>["batches"]>;
}

export async function codeWindows(prior: Prior, data: Dataset | CodeFile): Promise<CodeWindows> {
  return "codes" in data ? fileWindows(prior, data) : footageWindows(prior, data);
}

/** The first frames of video [B, 3, T, H, W], cut on the host to spare a graph for each batch. */
async function firstFrames(video: Tensor, count: number): Promise<Tensor> {
  const [batch, channels, frames, height, width] = video.shape;
  const [all, size] = [await video.floats(), count * height * width];
  const values = new Float32Array(batch * channels * size);
  for (let plane = 0; plane < batch * channels; plane++) {
    const start = plane * frames * height * width;
    values.set(all.subarray(start, start + size), plane * size);
  }
  return tensor(values, [batch, channels, count, height, width]);
}

function footageWindows(prior: Prior, dataset: Dataset): CodeWindows {
  const { domain, grid, givenFrames = 0 } = prior;
  const { tokenizer, preprocessing, classes } = domain;
  if (!tokenizer || !preprocessing)
    throw new InputError(`${dataset.path}: the prior has no tokenizer for footage; give it .npy codes`);
  const { width, height } = preprocessing.size;
  if (dataset.width !== width || dataset.height !== height) {
    throw new InputError(
      `${dataset.path}: its frames are ${dataset.width}x${dataset.height}, not the prior's; use size ${width}x${height}`,
    );
  }
  const frames = grid[0] * tokenizer.spec.stride[0];
  const ownLabels = labelsOf(prior, dataset.path, dataset.classes);
  const labelled = async (codes: Tensor, labels: Tensor): Promise<CodeBatch> => {
    if (classes.length === 0) return { codes };
    return { codes, labels: tensor((await labels.ints()).map((label) => ownLabels[label])) };
  };
  const derive = (video: Tensor): Promise<Tensor> => encodeVideo(tokenizer, video);
  const encoded = async ({ video, labels }: Batch): Promise<CodeBatch> => {
    const batch = await labelled(await derive(video), labels);
    return givenFrames > 0 ? { ...batch, given: await firstFrames(video, givenFrames) } : batch;
  };

  return {
    async *sweep(split, batchSize, limit) {
      const hop = tokenizer.spec.window;
      for await (const batch of dataset.windows(split, { frames, hop, batchSize, limit })) yield await encoded(batch);
    },
    async training({ windows, ...options }) {
      // Such a prior needs pixels, and reading them costs it more than encoding them does.
      if (givenFrames > 0) {
        return (context) => {
          const loader = dataset.loader({ ...context, frames });
          return { batch: async (n) => encoded(await loader.batch(n)), dispose: () => loader.dispose() };
        };
      }
      const byFrame = tokenizer.spec.window === 1;
      // Windows share cached frames, so two frames for each draw leave few windows to be drawn twice. An endless world
      // can spare a whole window for each.
      const each = byFrame ? (dataset.endless ? frames : Math.min(frames, 2)) : 1;
      const limit = windows === undefined ? Number.MAX_SAFE_INTEGER : windows * each;
      const request = { ...options, id: await tokenizer.identity(), frames, derive, limit };
      const cache = await (byFrame
        ? cacheFrames(dataset, { ...request, batchSize: 64 })
        : cacheWindows(dataset, request));
      return ({ key, batchSize }) => ({
        async batch(n) {
          const { values, labels } = await cache.batch(key, n, batchSize);
          return labelled(values.reshape([batchSize, ...grid, domain.codes.codebooks.length]), labels);
        },
      });
    },
  };
}

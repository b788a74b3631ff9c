import { InputError, type TaskOptions } from "@reverie/base";
import { encodeVideo } from "@reverie/contracts";
import { type Batch, cacheFrames, cacheWindows, type Dataset, type Split } from "@reverie/datasets";
import { type Tensor, tensor } from "@reverie/tensor";
import type { Recipe } from "@reverie/train";
import type { CodeBatch } from "../loss.js";
import type { VideoGpt } from "../model.js";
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

export async function codeWindows(prior: VideoGpt, data: Dataset | CodeFile): Promise<CodeWindows> {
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

function footageWindows(prior: VideoGpt, dataset: Dataset): CodeWindows {
  const { tokenizer, classes, config, grid, codebooks } = prior;
  const { sequenceLength: frames, nCondFrames } = config;
  if (!tokenizer) throw new InputError(`${dataset.path}: the prior has no tokenizer for footage; give it .npy codes`);
  const { width, height } = prior.input.size;
  if (dataset.width !== width || dataset.height !== height) {
    throw new InputError(
      `${dataset.path}: its frames are ${dataset.width}x${dataset.height}, not the prior's; use size ${width}x${height}`,
    );
  }
  const ownLabels = labelsOf(prior, dataset);
  const labelled = async (codes: Tensor, labels: Tensor): Promise<CodeBatch> => {
    if (classes.length === 0) return { codes };
    return { codes, labels: tensor((await labels.ints()).map((label) => ownLabels[label])) };
  };
  const derive = (video: Tensor): Promise<Tensor> => encodeVideo(tokenizer, video);
  const encoded = async ({ video, labels }: Batch): Promise<CodeBatch> => {
    const batch = await labelled(await derive(video), labels);
    return nCondFrames > 0 ? { ...batch, given: await firstFrames(video, nCondFrames) } : batch;
  };

  return {
    async *sweep(split, batchSize, limit) {
      const hop = tokenizer.spec.window;
      for await (const batch of dataset.windows(split, { frames, hop, batchSize, limit })) yield await encoded(batch);
    },
    async training({ windows, ...options }) {
      // The ResNet needs pixels, and costs more than encoding them does.
      if (nCondFrames > 0) {
        return (context) => {
          const loader = dataset.loader({ ...context, frames });
          return { batch: async (n) => encoded(await loader.batch(n)), dispose: () => loader.dispose() };
        };
      }
      const byFrame = tokenizer.spec.window === 1;
      const limit = windows === undefined ? Number.MAX_SAFE_INTEGER : windows * (byFrame ? frames : 1);
      const request = { ...options, id: await tokenizer.identity(), frames, derive, limit };
      const cache = await (byFrame
        ? cacheFrames(dataset, { ...request, batchSize: 64 })
        : cacheWindows(dataset, request));
      return ({ key, batchSize }) => ({
        async batch(n) {
          const { values, labels } = await cache.batch(key, n, batchSize);
          return labelled(values.reshape([batchSize, ...grid, codebooks.length]), labels);
        },
      });
    },
  };
}

/** The prior's number for each of the dataset's classes. An imported prior knows its classes only by number. */
function labelsOf({ classes }: VideoGpt, dataset: Dataset): number[] {
  const numbered = classes.length === dataset.classes.length && classes.every((name, i) => name === String(i));
  const labels = dataset.classes.map((name, i) => (numbered && !classes.includes(name) ? i : classes.indexOf(name)));
  if (classes.length === 0 || (labels.length > 0 && !labels.includes(-1))) return labels;
  const fault =
    labels.length > 0 ? `the prior has no class "${dataset.classes[labels.indexOf(-1)]}"` : "it has no classes";
  throw new InputError(`${dataset.path}: ${fault}; put the videos in folders named ${classes.join(", ")}`);
}

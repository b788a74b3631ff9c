import { InputError, type TaskOptions } from "@reverie/base";
import { encodeVideo } from "@reverie/contracts";
import { type Cache, type CachedBatch, type Clip, cacheWindows, type Dataset, type Split } from "@reverie/datasets";
import type { Tensor } from "@reverie/tensor";
import { tokenizerOf } from "../draw.js";
import type { Emu3 } from "../emu3.js";
import type { Coded } from "../prompts.js";
import { encodeImages } from "../tokenizer/images.js";

/** Pixels that are encoded at once. */
const BATCH_PIXELS = 2 ** 19;

export interface CodedClip extends Coded {
  readonly clip: Clip;
}

/** A split's clips and single frames, encoded once and kept on disk. */
export interface CodeCaches {
  readonly clips: Cache;
  /** Every latent frame of these is an image's codes. */
  readonly stills: Cache;
}

export async function cacheCodes(
  model: Emu3,
  dataset: Dataset,
  options: TaskOptions & { readonly split: Split; readonly limit: number; readonly budgetSeconds?: number },
): Promise<CodeCaches> {
  const [tokenizer, { size }] = [tokenizerOf(model), model.input];
  if (model.preprocessing && (dataset.width !== size.width || dataset.height !== size.height)) {
    throw new InputError(`size: the model's frames are ${size.width}x${size.height}; leave it out`);
  }
  const { frames } = model.config;
  // A tokenizer that mixes frames codes an image differently from any frame of a clip.
  const isShared = frames === 1 || tokenizer.spec.window === 1;
  const id = await tokenizer.identity();
  const cache = (length: number): Promise<Cache> =>
    cacheWindows(dataset, {
      ...options,
      id: `${id} for emu3`,
      frames: length,
      batchSize: Math.ceil(BATCH_PIXELS / (length * dataset.width * dataset.height)),
      budgetSeconds: options.budgetSeconds && options.budgetSeconds / (isShared ? 1 : 2),
      derive: (video: Tensor) => (length === 1 ? encodeImages : encodeVideo)(tokenizer, video),
    });
  const clips = await cache(frames);
  return { clips, stills: isShared ? clips : await cache(1) };
}

export async function codedClips({ values, clips }: CachedBatch): Promise<CodedClip[]> {
  const [codes, [, frames, rows, columns]] = [await values.ints(), values.shape];
  const size = codes.length / clips.length;
  return clips.map((clip, b) => ({
    clip,
    codes: codes.subarray(b * size, (b + 1) * size),
    grid: [frames, rows, columns],
  }));
}

export async function allClips(cache: Cache): Promise<CodedClip[]> {
  const all: CodedClip[] = [];
  for await (const batch of cache.batches(cache.count)) all.push(...(await codedClips(batch)));
  return all;
}

export function frameOf({ codes, grid: [frames, rows, columns] }: Coded, frame: number): Coded {
  const size = codes.length / frames;
  return { codes: Array.from(codes).slice(frame * size, (frame + 1) * size), grid: [1, rows, columns] };
}

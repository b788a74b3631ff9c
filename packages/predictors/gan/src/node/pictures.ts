import { mapOverRanks, type TaskOptions } from "@reverie/base";
import { type Batch, type Dataset, readShapes, type Split } from "@reverie/datasets";
import { type Frame, tensorToClips } from "@reverie/media";
import { compile, type Key, type Tensor } from "@reverie/tensor";
import type { Gan } from "../model.js";
import { sampleImages } from "../sample.js";

const BATCH = 64;

const toGrey = compile((video: Tensor) => video.mean(1, { keepDims: true }).broadcastTo(video.shape));

/** A split's frames as the model learns them: grey, if it is. */
export async function* picturesOf(
  { config }: Gan,
  dataset: Dataset,
  split: Split,
  { limit, signal, onProgress }: TaskOptions & { readonly limit?: number },
): AsyncGenerator<Pick<Batch, "video" | "windows">> {
  const frames = dataset.clips(split).reduce((sum, clip) => sum + clip.frames, 0);
  let done = 0;
  for await (const { video, windows } of dataset.windows(split, { frames: 1, batchSize: BATCH, limit })) {
    signal?.throwIfAborted();
    yield { video: config.grey ? await toGrey(video) : video, windows };
    done += windows.length;
    onProgress?.({ task: `reading the ${split} split`, done, total: Math.min(frames, limit ?? frames) });
  }
}

export async function collect(batches: AsyncIterable<{ readonly video: Tensor }>): Promise<Frame[]> {
  const frames: Frame[] = [];
  for await (const { video } of batches) frames.push(...(await tensorToClips(video)).flat());
  return frames;
}

export async function drawSamples(gan: Gan, key: Key, count: number): Promise<Frame[]> {
  const firsts = Array.from({ length: Math.ceil(count / BATCH) }, (_, batch) => batch * BATCH);
  const batches = await mapOverRanks(firsts, async (first) =>
    tensorToClips(await sampleImages(gan, { key: key.fold(first), count: BATCH })),
  );
  return batches.flat(2).slice(0, count);
}

/** The share of the pictures in which the checker of `shapes` finds one of its colours and shapes, and how many pairs. */
export function recognise(pictures: readonly Frame[]): { recognised: number; kinds: number } {
  const seen = pictures.map((picture) => readShapes([picture])).filter(({ color, shape }) => color && shape);
  return {
    recognised: seen.length / pictures.length,
    kinds: new Set(seen.map(({ color, shape }) => `${color} ${shape}`)).size,
  };
}

/** Told by the pictures themselves, so a world that was written to files counts too. */
export const showsShapes = (pictures: readonly Frame[]): boolean =>
  pictures.slice(0, 8).every((picture) => recognise([picture]).recognised === 1);

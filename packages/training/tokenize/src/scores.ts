import { mean, type TaskOptions } from "@reverie/base";
import {
  decodeVideo,
  decodeVideoLatents,
  encodeVideo,
  encodeVideoLatents,
  hasCodes,
  requireLatents,
  type Tokenizer,
} from "@reverie/contracts";
import type { Dataset, Split } from "@reverie/datasets";
import { type Tensor, tensor } from "@reverie/tensor";

/** Windows are read this many pixels at a time. */
const BATCH_PIXELS = 2 ** 18;

export interface Sweep extends TaskOptions {
  readonly split: Split;
  readonly window: number;
  /** At most this many windows, spread evenly. */
  readonly limit?: number;
}

/** A split's windows [B, 3, T, H, W], none overlapping, the same every time. */
export async function* sweep(dataset: Dataset, task: string, options: Sweep): AsyncGenerator<Tensor> {
  const { split, window, limit = Infinity, signal, onProgress } = options;
  const available = dataset.clips(split).reduce((sum, { frames }) => sum + Math.floor(frames / window), 0);
  const total = Math.min(available, limit);
  const batchSize = Math.ceil(BATCH_PIXELS / (window * dataset.width * dataset.height));
  let done = 0;
  for await (const { video } of dataset.windows(split, { frames: window, batchSize, limit: options.limit })) {
    signal?.throwIfAborted();
    yield video;
    done += video.shape[0];
    onProgress?.({ task, done, total });
  }
}

/** Through the codes, or through the latents where there are none. */
export async function reconstruct(tokenizer: Tokenizer, video: Tensor): Promise<Tensor> {
  if (hasCodes(tokenizer)) return decodeVideo(tokenizer, await encodeVideo(tokenizer, video));
  const continuous = requireLatents(tokenizer);
  return decodeVideoLatents(continuous, await encodeVideoLatents(continuous, video));
}

/** The trivial tokenizer: in place of any video it shows the mean of some frames. */
export interface StillFrame {
  readonly frames: number;
  show(video: Tensor): Tensor;
}

export async function stillFrame(videos: AsyncIterable<Tensor>): Promise<StillFrame> {
  let sums = new Float64Array();
  let count = 0;
  for await (const video of videos) {
    if (count === 0) sums = new Float64Array(3 * video.shape[3] * video.shape[4]);
    const values = await video.floats();
    const place = placeInFrame(video);
    for (let i = 0; i < values.length; i++) sums[place(i)] += values[i];
    count += video.shape[0] * video.shape[2];
  }
  const show = (video: Tensor): Tensor => {
    const place = placeInFrame(video);
    return tensor(
      new Float32Array(video.size).map((_, i) => sums[place(i)] / count),
      video.shape,
    );
  };
  return { frames: count, show };
}

/** From an index into [B, 3, T, H, W] to one into [3, H, W]. */
function placeInFrame({ shape: [, , frames, height, width] }: Tensor): (index: number) => number {
  const area = height * width;
  return (index) => (Math.floor(index / (frames * area)) % 3) * area + (index % area);
}

/** The PSNR of the frames' mean squared error. The mean of their PSNRs would let empty frames hide the hard ones. */
export function pooledPsnr(perFrame: readonly number[]): number {
  return -10 * Math.log10(mean(perFrame.map((decibels) => 10 ** (-decibels / 10))));
}

import type { Size } from "@reverie/media";
import { tensor } from "@reverie/tensor";
import type { StoredClip } from "../catalog.js";
import type { Batch } from "../types.js";
import { jitterColour } from "./colour.js";
import { mirrorFlow, reverseFlow } from "./motion.js";
import { type Pixels, toBytes } from "./placement.js";
import type { ClipReader } from "./reader.js";
import type { WindowShape } from "./windows.js";

/** A window, and the augmentation that was drawn for it. */
export interface Sample {
  readonly clip: StoredClip;
  readonly start: number;
  /** In place of the order's. */
  readonly skip?: number;
  readonly flip?: boolean;
  readonly reverse?: boolean;
  readonly colour?: readonly number[];
}

export interface Order extends WindowShape {
  readonly samples: readonly Sample[];
  readonly flows: boolean;
}

export interface BatchArrays {
  /** [B, 3, T, H, W] */
  readonly video: Float32Array<ArrayBuffer>;
  /** [B, 2, T - 1, H, W], or empty */
  readonly flows: Float32Array<ArrayBuffer>;
}

export async function assemble(reader: ClipReader, order: Order): Promise<BatchArrays> {
  const { samples, frames, flows } = order;
  const { size } = reader.preprocessing;
  const area = size.width * size.height;
  const pairs = flows ? frames - 1 : 0;
  const arrays = {
    video: new Float32Array(samples.length * 3 * frames * area),
    flows: new Float32Array(samples.length * 2 * pairs * area),
  };
  for (const [b, { clip, start, skip = order.skip, flip = false, reverse, colour }] of samples.entries()) {
    const frameAt = (t: number): number => start + t * (skip + 1);
    // Flows come first, so that a synthetic clip is drawn once.
    for (let t = 0; t < pairs; t++) {
      const forward = await reader.flow(clip, frameAt(t), frameAt(t + 1));
      const directed = reverse ? reverseFlow(forward) : forward;
      const { data } = flip ? mirrorFlow(directed) : directed;
      const at = (b * 2 * pairs + (reverse ? pairs - 1 - t : t)) * area;
      arrays.flows.set(data.subarray(0, area), at);
      arrays.flows.set(data.subarray(area), at + pairs * area);
    }
    let taken = 0;
    for await (const plain of reader.pixels(clip, start, frames, skip + 1)) {
      const t = reverse ? frames - ++taken : taken++;
      const pixels = colour ? jitterColour(toBytes(plain), colour) : plain;
      writePlanes(pixels, size, flip, arrays.video.subarray((b * 3 * frames + t) * area), frames * area);
    }
  }
  return arrays;
}

/** [H, W, 3] in 0 … 255 -> three planes in [-1, 1], `stride` apart. */
function writePlanes(
  pixels: Pixels,
  { width, height }: Size,
  flip: boolean,
  target: Float32Array,
  stride: number,
): void {
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i += 3) {
      const at = y * width + (flip ? width - 1 - x : x);
      target[at] = pixels[i] / 127.5 - 1;
      target[at + stride] = pixels[i + 1] / 127.5 - 1;
      target[at + 2 * stride] = pixels[i + 2] / 127.5 - 1;
    }
  }
}

export function toBatch(arrays: BatchArrays, order: Order, { width, height }: Size): Batch {
  const { samples, frames, skip, flows } = order;
  const count = samples.length;
  return {
    video: tensor(arrays.video, [count, 3, frames, height, width]),
    labels: tensor(
      Int32Array.from(samples, ({ clip }) => clip.label),
      [count],
    ),
    flows: flows ? tensor(arrays.flows, [count, 2, frames - 1, height, width]) : undefined,
    windows: samples.map(({ clip, start }) => ({ clip, start })),
    skips: samples.map((sample) => sample.skip ?? skip),
  };
}

import { parseSettings } from "@reverie/base";
import { type Key, type Tensor, tensor } from "@reverie/tensor";
import { z } from "zod";
import type { Gan } from "./model.js";

export interface SampleOptions {
  readonly key: Key;
  /** Default 1. Picture n of a key is the same whatever the count. */
  readonly count?: number;
  /** Scales the noise. Default 1; less gives plainer pictures. */
  readonly temperature?: number;
}

export interface InterpolateOptions extends SampleOptions {
  /** Pictures in a walk, with both ends. Default 10. */
  readonly frames?: number;
}

const Checked = z.object({
  count: z.int().positive().default(1),
  temperature: z.number().nonnegative().default(1),
  frames: z.int().min(2).default(10),
});

function noiseOf({ config }: Gan, key: Key, temperature: number): number[] {
  const random = key.random();
  return Array.from({ length: config.noiseWidth }, () => temperature * random.normal());
}

/** New pictures [count, 3, 1, H, W]. */
export async function sampleImages(gan: Gan, options: SampleOptions): Promise<Tensor> {
  const { count, temperature } = parseSettings(Checked, options, "");
  const rows = Array.from({ length: count }, (_, i) => noiseOf(gan, options.key.fold(i), temperature));
  return gan.decode(tensor(rows.flat(), [count, gan.config.noiseWidth]));
}

/**
 * Walks [count, 3, frames, H, W], each from one of the key's samples to the next. The noise follows a quarter circle,
 * since halfway along a straight line it would be shorter than any seen in training.
 */
export async function interpolate(gan: Gan, options: InterpolateOptions): Promise<Tensor> {
  const { count, temperature, frames } = parseSettings(Checked, options, "");
  const rows = Array.from({ length: count * frames }, (_, i) => {
    const [from, to] = [0, 1].map((end) => noiseOf(gan, options.key.fold(Math.floor(i / frames) + end), temperature));
    const angle = ((i % frames) / (frames - 1)) * (Math.PI / 2);
    return from.map((value, axis) => value * Math.cos(angle) + to[axis] * Math.sin(angle));
  });
  const pictures = await gan.decode(tensor(rows.flat(), [rows.length, gan.config.noiseWidth]));
  return pictures.rearrange("(b t) c u h w -> b c (t u) h w", { t: frames });
}

import { parseSettings } from "@reverie/base";
import { latentGrid } from "@reverie/contracts";
import { type Key, type Tensor, tensor } from "@reverie/tensor";
import { z } from "zod";
import type { Vae } from "./vae.js";

const count = z.int().positive();

export interface SampleOptions {
  readonly key: Key;
  /** Default 1. */
  readonly count?: number;
  /** Scales the draws. Default 1; less gives plainer pictures. */
  readonly temperature?: number;
}

const Checked = z.object({ count: count.default(1), temperature: z.number().nonnegative().default(1) });

/** New pictures [count, 3, 1, H, W], from latents like those of training. Each position of a grid is drawn on its own. */
export async function sampleImages(vae: Vae, options: SampleOptions): Promise<Tensor> {
  const { count, temperature } = parseSettings(Checked, options, "");
  const [, h, w] = latentGrid(vae.spec, vae.size);
  const latents = await vae.network.density.draw(options.key, count * h * w, temperature);
  return vae.decodeLatents(latents.rearrange("(b h w) d -> b d 1 h w", { h, w }));
}

/** `count` numbers from `first` to `last`, evenly spaced. */
export function evenlySpaced(first: number, last: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => first + ((last - first) * i) / (count - 1));
}

/** Decodes `origin` [B, D, 1, h, w] moved by each multiple of `direction` -> [B, 3, amounts, H, W] */
export function walk(vae: Vae, origin: Tensor, direction: Tensor, amounts: readonly number[]): Promise<Tensor> {
  return vae.decodeLatents(origin.add(direction.mul(tensor(amounts, [amounts.length, 1, 1]))));
}

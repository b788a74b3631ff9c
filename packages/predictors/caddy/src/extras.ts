import { InputError, parseSettings } from "@reverie/base";
import { type Arrays, type ModelFolder, NdArray } from "@reverie/checkpoint";
import type { Frame } from "@reverie/media";
import { z } from "zod";
import type { CaddyConfig } from "./config.js";

/** The array in model.safetensors that holds the openings, as bytes [N, S, H, W, 3]. */
export const OPENINGS = "openings";

const ActionMotion = z.object({
  /** Counted from 1. */
  action: z.int().positive(),
  /** Pixels a frame by which playing it moves the figure, to the right and down. */
  dx: z.number(),
  dy: z.number(),
  /** The share of the footage's steps that have it. */
  share: z.number().min(0).max(1),
});
export type ActionMotion = z.output<typeof ActionMotion>;

const Extras = z.object({ motions: z.array(ActionMotion).default([]) });

export function packOpenings(openings: readonly (readonly Frame[])[]): Arrays {
  const frames = openings.flat();
  if (frames.length === 0) return new Map();
  const [{ width, height, data }] = frames;
  const bytes = new Uint8Array(frames.length * data.length);
  for (const [i, frame] of frames.entries()) bytes.set(frame.data, i * data.length);
  return new Map([[OPENINGS, NdArray.from(bytes, [openings.length, openings[0].length, height, width, 3], "uint8")]]);
}

/** What a model folder holds besides its settings and weights. */
export async function readExtras(
  { config, weights, location }: ModelFolder,
  { size }: CaddyConfig,
): Promise<{ motions: ActionMotion[]; openings: Frame[][] }> {
  const { motions } = parseSettings(Extras, config.extras ?? {}, `${location}: extras`);
  const stored = await weights.get(OPENINGS)?.read();
  if (!stored) return { motions, openings: [] };
  const [count, length, ...frame] = stored.shape;
  if (stored.dtype !== "uint8" || frame.join() !== [size.height, size.width, 3].join()) {
    throw new InputError(
      `${location}: its openings are not ${size.width}x${size.height} frames; restore its config.json`,
    );
  }
  const bytes = size.width * size.height * 3;
  const frameAt = (i: number): Frame => ({ ...size, data: stored.bytes.slice(i * bytes, (i + 1) * bytes) });
  const openings = Array.from({ length: count }, (_, n) => Array.from({ length }, (_, t) => frameAt(n * length + t)));
  return { motions, openings };
}

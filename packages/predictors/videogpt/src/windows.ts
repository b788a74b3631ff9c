import { periodOf } from "@reverie/priors";
import type { Transformer } from "./network/transformer.js";

/** How a prior moves along a video, in latent frames. */
export interface Sliding {
  /** The tokenizer's window: what is decoded at once. */
  readonly decoded: number;
  /** Openings are cut to a multiple of this. */
  readonly unit: number;
  /** What a full window drops to make room. */
  readonly advance: number;
  /** What it keeps. */
  readonly context: number;
}

/**
 * A prior that spans several of the tokenizer's windows moves by one of them, so that it always sees codes as they
 * were in training. One that spans a single window has no such step, and keeps half of it.
 */
export function slidingOf({ grid: [t], config, domain }: Transformer): Sliding {
  const decoded = periodOf(domain);
  if (t > decoded) return { decoded, unit: decoded, advance: decoded, context: t - decoded };
  const given = Math.ceil(config.nCondFrames / (domain.tokenizer?.spec.stride[0] ?? 1));
  const context = Math.min(t - 1, Math.max(given, Math.floor(t / 2)));
  return { decoded, unit: 1, advance: t - context, context };
}

/** The latent frames that are drawn after the `known` ones before those up to `end` can be decoded. */
export function framesToDraw({ decoded, advance }: Sliding, known: number, end: number): number {
  const first = decoded - (known % decoded);
  return first + Math.max(0, Math.ceil((end - known - first) / advance)) * advance;
}

import type { Extent } from "@reverie/contracts";
import type { Mode } from "@reverie/nn";
import type { Tensor } from "@reverie/tensor";
import type { Domain } from "./domain.js";

export interface CodeBatch {
  /** int32 [B, t, h, w, M] */
  readonly codes: Tensor;
  /** int32 [B], for a prior with classes. */
  readonly labels?: Tensor;
  /** [B, 3, givenFrames, H, W] in [-1, 1], for a prior conditioned on frames. */
  readonly given?: Tensor;
}

/** A model of the probability of codes. */
export interface Prior {
  /** Its settings. Data without classes counts as `defaultClass`, if that is among them. */
  readonly config: Readonly<Record<string, unknown>> & { readonly defaultClass?: string };
  readonly domain: Domain;
  /** The codes of one training window. */
  readonly grid: Extent;
  /** The opening frames of a window that it is shown as pixels. Default 0. */
  readonly givenFrames?: number;
  /** The negative log-probability of each code given those before it, in nats: [B, t, h, w, M]. It only builds graph. */
  surprise(batch: CodeBatch, mode?: Mode): Tensor;
}

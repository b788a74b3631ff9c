import { arange, oneHot, type Tensor } from "@reverie/tensor";
import type { Taps } from "./blocks.js";

/** All that a predictor is shown. N patches make a frame, and P normalised values a patch. */
export interface MaskedPair {
  /** The whole first frame, [B, N, P]. */
  readonly first: Tensor;
  /** The visible patches of the second, [B, V, P]. */
  readonly shown: Tensor;
  /** Which patches those are, int32 [B, V], each at most once. The papers' networks skip any that is −1. */
  readonly visible: Tensor;
  /** Frames between the two, [B]. */
  readonly gap: Tensor;
}

export interface Network {
  /** The second frame, [B, N, P]. What it gives for visible patches is never trained. */
  predict(pair: MaskedPair, taps?: Taps): Tensor;
  /** Runs the blocks on one frame alone, [B, N, P], for its taps. */
  look(frame: Tensor, taps: Taps): void;
}

/** int32 [B, V] -> [B, N], 1 where a patch is hidden */
export function hiddenMask(visible: Tensor, count: number): Tensor {
  return oneHot(visible, count).sum(1).neg().add(1);
}

/** int32 [batch, count], each row 0 … count − 1 */
export function inOrder(batch: number, count: number): Tensor {
  return arange(count).broadcastTo([batch, count]);
}

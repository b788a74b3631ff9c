import type { Mode } from "@reverie/nn";
import type { Tensor } from "@reverie/tensor";

/** What the velocity depends on, beside the point and the time. */
export interface Conditions {
  /** The previous frame's latent, [B, S, h, w]. */
  readonly reference: Tensor;
  /** An earlier frame's latent. */
  readonly context: Tensor;
  /** Frames from the context to the reference, float32 [B]. */
  readonly distance: Tensor;
  /** YODA's tokens, [B, N, controlWidth]. */
  readonly control?: Tensor;
}

export interface Regressor {
  /** point [B, S, h, w], time [B] from 0 (noise) to 1 (data) -> the velocity, [B, S, h, w] */
  forward(point: Tensor, time: Tensor, conditions: Conditions, mode?: Mode): Tensor;
  /** How much the squared error at each time counts in training, if not alike. [B] -> [B] */
  emphasis?(time: Tensor): Tensor;
}

export interface RegressorSize {
  /** S */
  readonly latentWidth: number;
  readonly grid: readonly [height: number, width: number];
  /** For a regressor that takes controls. */
  readonly controlWidth?: number;
}

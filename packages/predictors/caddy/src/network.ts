import type { Frame } from "@reverie/media";
import type { Key, Tensor } from "@reverie/tensor";

export type Tensors = Readonly<Record<string, Tensor>>;

/**
 * What playing needs of a network. K is the number of actions and D the dimension of their space. `observe` runs on
 * the host; the rest only build graph.
 */
export interface Network {
  /** Frames in one observation. */
  readonly stack: number;
  /** [K, D]: the typical direction of each action. */
  readonly centroids: Tensor;
  /** B clips of T frames -> T observations of the batch */
  observe(clips: readonly (readonly Frame[])[]): Promise<Tensors[]>;
  /** The state at an observation. It keeps the memory of an earlier `state`, and without one starts afresh. */
  see(observation: Tensors, state?: Tensors): Tensors;
  /** action [B, K], variation [B, D] -> the next state, and its frame [B, 3, H, W] */
  advance(state: Tensors, action: Tensor, variation: Tensor): { state: Tensors; frame: Tensor };
  /** The steps between T observations: logits [B, T − 1, K] and directions [B, T − 1, D]. No `key` means no noise. */
  infer(observations: readonly Tensors[], key?: Key): { logits: Tensor; directions: Tensor };
}

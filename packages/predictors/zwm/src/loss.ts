import { type Key, type Tensor, topK, uniform } from "@reverie/tensor";
import { patchCount, type ZwmConfig } from "./config.js";
import { hiddenMask, type MaskedPair, type Network } from "./network/network.js";

/** Two whole frames as normalised patches, [B, N, P] each, and the frames between them, [B]. */
export interface FramePair {
  readonly first: Tensor;
  readonly second: Tensor;
  readonly gap: Tensor;
}

/** All of the first frame, and the patches `visible` (int32 [B, V]) of the second. */
export function reveal({ first, second, gap }: FramePair, visible: Tensor): MaskedPair {
  const indices = visible.rearrange("b v -> b v 1").broadcastTo([...visible.shape, second.shape[2]]);
  return { first, shown: second.takeAlong(indices, 1), visible, gap };
}

/** How many patches training leaves visible. */
export const trainedVisible = (config: ZwmConfig): number =>
  patchCount(config) - Math.floor(patchCount(config) * config.maskRatio);

/** The patches that training leaves visible, int32 [B, V]: another set for each pair. */
export function drawVisible({ second }: FramePair, config: ZwmConfig, key: Key): Tensor {
  const [batch, count] = second.shape;
  return topK(uniform(key, [batch, count]), trainedVisible(config)).indices;
}

/** The mean of `errors` [B, N, P] over the hidden patches. */
export function overHidden(errors: Tensor, visible: Tensor): Tensor {
  const [batch, count] = errors.shape;
  return errors
    .mean(2)
    .mul(hiddenMask(visible, count))
    .sum()
    .div(batch * (count - visible.shape[1]));
}

/** ZWM (Aw et al., 2026): regress the hidden pixels of the second frame. */
export function zwmLoss(
  { network, config }: { readonly network: Network; readonly config: ZwmConfig },
  pair: FramePair,
  visible: Tensor,
): Tensor {
  const errors = network.predict(reveal(pair, visible)).sub(pair.second);
  return overHidden(config.loss === "l1" ? errors.abs() : errors.square(), visible);
}

import { averagePool } from "@reverie/nn";
import type { Tensor } from "@reverie/tensor";

/** A real frame, and what the tokenizer makes of it. Both are [B, 3, H, W]. */
export interface Anchor {
  readonly real: Tensor;
  readonly rebuilt: Tensor;
}

/** Gives a decoded frame what the tokenizer lost of the anchor, wherever it still looks like the anchor. */
export function keepDetail(frame: Tensor, { real, rebuilt }: Anchor, tolerance: number): Tensor {
  const change = frame.sub(rebuilt).square().rearrange("b c h w -> b 1 c h w").mean(2);
  const nearby = averagePool(change, { kernel: 3, stride: 1, padding: 1 });
  return frame.add(real.sub(rebuilt).mul(nearby.div(-(tolerance ** 2)).exp()));
}

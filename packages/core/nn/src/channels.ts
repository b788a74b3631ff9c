import type { Tensor } from "@reverie/tensor";

/** values [C], shaped to broadcast against x [B, C, ...]. */
export function perChannel(values: Tensor, x: Tensor): Tensor {
  return values.reshape(x.shape.map((_, axis) => (axis === 1 ? values.size : 1)));
}

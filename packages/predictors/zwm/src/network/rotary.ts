import { Rotation } from "@reverie/nn";
import type { Tensor } from "@reverie/tensor";

const BASE = 100;
/** Of a head's features, those turned by the column, the row and the time. */
const SHARES = [6 / 16, 6 / 16, 4 / 16];

/** patches: int32 [B, T], numbered within a frame of `side` columns; times [B, T] */
export function rotationAt(patches: Tensor, times: Tensor, side: number, headSize: number): Rotation {
  const axes = [patches.mod(side), patches.div(side), times];
  return Rotation.along(
    axes.map((places, axis) => ({ places, size: SHARES[axis] * headSize })),
    BASE,
  );
}

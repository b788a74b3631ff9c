import { arange, relu, type Tensor } from "@reverie/tensor";

/**
 * The weights that read a row of `length` pixels at each position, from the pixels within `reach`. Products with them
 * crop, paste and stretch pictures far faster than `sampleBilinear`, which can also turn them.
 * [..., N] -> [..., N, length]
 */
export function interpolation(positions: Tensor, length: number, reach = 1): Tensor {
  const distance = positions.reshape([...positions.shape, 1]).sub(arange(length).cast("float32"));
  return relu(distance.abs().div(-reach).add(1)).div(reach);
}

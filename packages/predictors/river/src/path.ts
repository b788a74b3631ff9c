import type { Tensor } from "@reverie/tensor";

/** [B] -> [B, 1, 1, 1] */
export const perSample = (x: Tensor): Tensor => x.reshape([-1, 1, 1, 1]);

/** The share of noise at a time of the path: 1 at the start, and `sigma` at the end. */
export const noiseShare = (time: Tensor, sigma: number): Tensor => time.mul(sigma - 1).add(1);

/** The straight path from noise to data (Lipman et al., 2023). noise, data [B, S, h, w], time [B] */
export function straightPath(
  noise: Tensor,
  data: Tensor,
  time: Tensor,
  sigma: number,
): { point: Tensor; velocity: Tensor } {
  const t = perSample(time);
  return { point: noise.mul(noiseShare(t, sigma)).add(data.mul(t)), velocity: data.sub(noise.mul(1 - sigma)) };
}

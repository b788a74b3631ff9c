import type { TaskOptions } from "@reverie/base";
import { openPerceptual, type PerceptualDistance } from "@reverie/metrics";
import { averagePool } from "@reverie/nn";
import { full, type Tensor } from "@reverie/tensor";

const SCALES = 3;

/**
 * The mean absolute error of the differences between neighbouring pixels (after Mathieu et al., 2016), summed over three
 * scales. It punishes blur and blockiness more than a pixel loss does, and needs no weights.
 */
export const gradientDistance: PerceptualDistance = {
  name: "gradient",
  distance(a, b) {
    let error = a.sub(b);
    let total = full([a.shape[0]], 0);
    for (let scale = 0; scale < SCALES && Math.min(...error.shape.slice(2)) > 1; scale++) {
      total = total.add(steepness(error, 2)).add(steepness(error, 3));
      error = averagePool(error, { kernel: 2 });
    }
    return total;
  },
};

function steepness(x: Tensor, axis: number): Tensor {
  return x
    .slice(axis, 1)
    .sub(x.slice(axis, 0, -1))
    .abs()
    .mean([1, 2, 3]);
}

/** "gradient" for `gradientDistance`; otherwise the paths or `hf:` names of LPIPS or a ResNet. */
export async function openPerceptualLoss(
  source: string | readonly string[] = gradientDistance.name,
  options: TaskOptions = {},
): Promise<PerceptualDistance> {
  return source === gradientDistance.name ? gradientDistance : openPerceptual(source, options);
}

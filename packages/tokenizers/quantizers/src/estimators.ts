import { type Key, normal, stopGradient, type Tensor } from "@reverie/tensor";
import type { QuantizerConfig } from "./config.js";

/** vectors [N, D] and their quantized values [N, D] -> what the next layer gets in training, [N, D] */
type Estimator = (vectors: Tensor, quantized: Tensor, key: Key) => Tensor;

const dot = (a: Tensor, b: Tensor): Tensor => a.mul(b).sum(-1, { keepDims: true });
/** The small term keeps the gradient finite at zero. */
const length = (x: Tensor): Tensor => dot(x, x).add(1e-20).sqrt();
const unit = (x: Tensor): Tensor => x.div(length(x));

/** The value of `value`, with the gradient of `path`. */
export function straightThrough(path: Tensor, value: Tensor): Tensor {
  return path.add(stopGradient(value.sub(path)));
}

/** NSVQ (Vali and Bäckström, 2022): noise as long as the error stands in for it. */
function noiseSubstitution(vectors: Tensor, quantized: Tensor, key: Key): Tensor {
  return vectors.add(unit(normal(key.fold("noise"), vectors.shape)).mul(length(vectors.sub(quantized))));
}

/** Fifty et al. (2025): the rotation and scaling that take each vector to its entry, held constant. */
function rotation(vectors: Tensor, quantized: Tensor): Tensor {
  const [x, q] = [vectors, quantized].map(stopGradient);
  const [from, to] = [unit(x), unit(q)];
  const mirror = unit(from.add(to));
  const rotated = vectors.add(
    to
      .mul(dot(from, vectors))
      .sub(mirror.mul(dot(mirror, vectors)))
      .mul(2),
  );
  // A vector at the origin has no direction, and would be scaled without bound.
  const scale = length(q).div(length(x).maximum(length(q).mul(1e-3)));
  return straightThrough(rotated.mul(scale), q);
}

export const estimators: Record<QuantizerConfig["gradient"], Estimator> = {
  "straight-through": straightThrough,
  nsvq: noiseSubstitution,
  rotation,
};

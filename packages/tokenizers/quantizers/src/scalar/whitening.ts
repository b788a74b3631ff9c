import { arange, oneHot, type Tensor, Variable } from "@reverie/tensor";

const MOMENTUM = 0.1;
const EPSILON = 1e-6;
/** Each round raises a weak direction by up to 1.5, so their number bounds how far noise can be amplified. */
const ROUNDS = 10;

/**
 * Gives each of M groups of n channels zero mean and unit covariance, as batch norm does for single channels
 * (iterative normalization: Huang et al., 2019). Scaled but correlated channels would reach only a diagonal of the grid.
 */
export class Whitening {
  /** [M, 1, n] */
  readonly mean: Variable;
  /** [M, n, n] */
  readonly matrix: Variable;

  constructor(groups: number, channels: number) {
    const identities = (size: number): Float32Array =>
      Float32Array.from({ length: size }, (_, i) => Number((i % channels ** 2) % (channels + 1) === 0));
    this.mean = new Variable([groups, 1, channels]);
    this.matrix = new Variable([groups, channels, channels], { initial: identities });
  }

  /** [M, N, n] -> [M, N, n] */
  forward(x: Tensor, batchStats: boolean): Tensor {
    if (!batchStats) return x.sub(this.mean).matmul(this.matrix);
    const mean = x.mean(1, { keepDims: true });
    const centred = x.sub(mean);
    const matrix = inverseRoot(centred.matmul(centred, { transposeA: true }).div(x.shape[1]));
    this.mean.assign(this.mean.add(mean.sub(this.mean).mul(MOMENTUM)));
    this.matrix.assign(this.matrix.add(matrix.sub(this.matrix).mul(MOMENTUM)));
    return centred.matmul(matrix);
  }
}

/** The inverse square roots of covariances [M, n, n], by the coupled Newton–Schulz iteration. */
function inverseRoot(covariance: Tensor): Tensor {
  const channels = covariance.shape[1];
  const identity = oneHot(arange(channels), channels).broadcastTo(covariance.shape);
  const trace = covariance.mul(identity).sum([1, 2], { keepDims: true }).add(EPSILON);
  let [root, inverse] = [covariance.div(trace), identity];
  for (let i = 0; i < ROUNDS; i++) {
    const correction = identity.mul(1.5).sub(inverse.matmul(root).mul(0.5));
    [root, inverse] = [root.matmul(correction), correction.matmul(inverse)];
  }
  return inverse.div(trace.sqrt());
}

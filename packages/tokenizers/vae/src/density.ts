import { type Key, normal, type Tensor, tensor, Variable } from "@reverie/tensor";

/** Each training batch's share of the moving averages. */
const MOMENTUM = 0.03;
/** An axis with less variance of its own than this share is fixed by the earlier ones, but for rounding. */
const NEGLIGIBLE = 1e-6;

/**
 * A Gaussian that follows the latents of training, to draw new ones from (Ghosh et al., 2020). A plain autoencoder has
 * no other, and a VAE's latents fill N(0, I) only after long training.
 */
export class Density {
  readonly mean: Variable;
  readonly covariance: Variable;

  /** It starts as N(0, I). */
  constructor(width: number) {
    const identity = (size: number): Float32Array =>
      new Float32Array(size).map((_, i) => Number(i % (width + 1) === 0));
    this.mean = new Variable([width]);
    this.covariance = new Variable([width, width], { initial: identity });
  }

  /** Moves towards a batch of latents [N, D, h, w]. Call it while tracing. */
  follow(latents: Tensor): void {
    const { mean, covariance } = this;
    const offsets = latents.rearrange("n d h w -> (n h w) d").sub(mean);
    const products = offsets.rearrange("n d -> d n").matmul(offsets).div(offsets.shape[0]);
    covariance.assign(covariance.add(products.sub(covariance).mul(MOMENTUM)));
    mean.assign(mean.add(offsets.mean(0).mul(MOMENTUM)));
  }

  /** -> [count, D], with the distances from the mean scaled by `temperature` */
  async draw(key: Key, count: number, temperature: number): Promise<Tensor> {
    const [width] = this.mean.shape;
    const root = tensor(cholesky(await this.covariance.floats(), width), [width, width]);
    return normal(key, [count, width]).matmul(root).mul(temperature).add(this.mean);
  }
}

/** The upper triangle U with UᵀU equal to a covariance, which may be singular. */
function cholesky(covariance: Float32Array, width: number): Float32Array {
  const root = new Float64Array(width * width);
  for (let row = 0; row < width; row++) {
    const unexplained = (column: number): number => {
      let rest = covariance[row * width + column];
      for (let k = 0; k < row; k++) rest -= root[k * width + row] * root[k * width + column];
      return rest;
    };
    const variance = unexplained(row);
    if (variance <= NEGLIGIBLE * covariance[row * width + row]) continue;
    for (let column = row; column < width; column++)
      root[row * width + column] = unexplained(column) / Math.sqrt(variance);
  }
  return Float32Array.from(root);
}

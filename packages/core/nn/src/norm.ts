import {
  inverseDeviation,
  normalize,
  Parameter,
  ShapeError,
  sumOverRanks,
  type Tensor,
  Variable,
} from "@reverie/tensor";
import { perChannel } from "./channels.js";
import type { Mode } from "./mode.js";

export interface NormOptions {
  /** Default 1e-5. */
  readonly epsilon?: number;
}

abstract class Norm {
  readonly weight: Parameter;
  readonly bias: Parameter;
  protected readonly epsilon: number;

  constructor(channels: number, { epsilon = 1e-5 }: NormOptions = {}) {
    this.weight = new Parameter([channels], { initial: 1 });
    this.bias = new Parameter([channels]);
    this.epsilon = epsilon;
  }

  protected scaleChannels(x: Tensor): Tensor {
    return x.mul(perChannel(this.weight, x)).add(perChannel(this.bias, x));
  }
}

export class LayerNorm extends Norm {
  /** [..., C] -> [..., C] */
  forward(x: Tensor): Tensor {
    return normalize(x, -1, this.epsilon).mul(this.weight).add(this.bias);
  }
}

/** Scales the last axis to a root mean square of 1. */
export function normalizeRms(x: Tensor, epsilon: number): Tensor {
  return x.mul(x.square().mean(-1, { keepDims: true }).add(epsilon).sqrt().reciprocal());
}

/** Zhang and Sennrich (2019): a layer norm with neither a mean nor a bias. */
export class RmsNorm {
  readonly weight: Parameter;
  readonly #epsilon: number;

  constructor(channels: number, { epsilon = 1e-5 }: NormOptions = {}) {
    this.weight = new Parameter([channels], { initial: 1 });
    this.#epsilon = epsilon;
  }

  /** [..., C] -> [..., C] */
  forward(x: Tensor): Tensor {
    return normalizeRms(x, this.#epsilon).mul(this.weight);
  }
}

export class GroupNorm extends Norm {
  readonly #groups: number;

  constructor(groups: number, channels: number, options?: NormOptions) {
    super(channels, options);
    if (channels % groups !== 0) throw new ShapeError(`GroupNorm: ${groups} groups do not divide ${channels} channels`);
    this.#groups = groups;
  }

  /** [B, C, ...] -> [B, C, ...] */
  forward(x: Tensor): Tensor {
    const grouped = x.reshape([x.shape[0], this.#groups, x.shape[1] / this.#groups, -1]);
    return this.scaleChannels(normalize(grouped, [2, 3], this.epsilon).reshape(x.shape));
  }
}

type Statistics = Record<"mean" | "variance" | "normalized", Tensor>;

const besideChannels = (x: Tensor): number[] => [...x.shape.keys()].filter((axis) => axis !== 1);

export class BatchNorm extends Norm {
  readonly running_mean: Variable;
  readonly running_var: Variable;
  readonly num_batches_tracked: Variable = new Variable([], { dtype: "int32" });
  readonly #momentum: number;

  constructor(channels: number, options: NormOptions & { readonly momentum?: number } = {}) {
    super(channels, options);
    this.running_mean = new Variable([channels]);
    this.running_var = new Variable([channels], { initial: 1 });
    this.#momentum = options.momentum ?? 0.1;
  }

  /** [B, C, ...] -> [B, C, ...] */
  forward(x: Tensor, mode?: Mode): Tensor {
    if (!mode?.batchStats) {
      const gain = this.weight.div(this.running_var.add(this.epsilon).sqrt());
      return x.mul(perChannel(gain, x)).add(perChannel(this.bias.sub(this.running_mean.mul(gain)), x));
    }
    const { ranks = 1 } = mode;
    const { mean, variance, normalized } = ranks > 1 ? this.#pooled(x, ranks) : this.#ofBatch(x);
    const count = (ranks * x.size) / x.shape[1];
    this.#follow(this.running_mean, mean);
    this.#follow(this.running_var, variance.mul(count / Math.max(1, count - 1)));
    this.num_batches_tracked.assign(this.num_batches_tracked.add(1));
    return this.scaleChannels(normalized);
  }

  #ofBatch(x: Tensor): Statistics {
    const axes = besideChannels(x);
    const inverse = inverseDeviation(x, axes, this.epsilon).reshape([-1]);
    const variance = inverse.square().reciprocal().sub(this.epsilon).maximum(0);
    return { mean: x.mean(axes), variance, normalized: normalize(x, axes, this.epsilon) };
  }

  #pooled(x: Tensor, ranks: number): Statistics {
    const overAll = (y: Tensor): Tensor => sumOverRanks(y.mean(besideChannels(y)).div(ranks));
    const mean = overAll(x);
    const centred = x.sub(perChannel(mean, x));
    const variance = overAll(centred.square());
    return { mean, variance, normalized: centred.div(perChannel(variance.add(this.epsilon).sqrt(), x)) };
  }

  #follow(running: Variable, value: Tensor): void {
    running.assign(running.add(value.sub(running).mul(this.#momentum)));
  }
}

import { Conv2d, GroupNorm, upsample } from "@reverie/nn";
import { type Key, ShapeError, type Tensor } from "@reverie/tensor";

const EPSILON = 1e-6;

export interface NormConfig {
  /** 0 for no norms. */
  readonly groups: number;
  /** The channels of a coarse picture that scales and shifts every norm, place by place. */
  readonly conditionWidth?: number;
}

export interface Norm {
  /** x [B, C, H, W], condition [B, conditionWidth, h, w] -> [B, C, H, W] */
  forward(x: Tensor, condition?: Tensor): Tensor;
}

/** The spatially conditioned norm of MoVQ (Zheng et al., 2022). */
class SpatialNorm implements Norm {
  readonly norm_layer: GroupNorm;
  readonly conv_y: Conv2d;
  readonly conv_b: Conv2d;

  constructor(norm: GroupNorm, inputs: number, key: Key) {
    this.norm_layer = norm;
    [this.conv_y, this.conv_b] = ["y", "b"].map(
      (name) => new Conv2d(inputs, norm.weight.size, { kernel: 1 }, key.fold(name)),
    );
  }

  forward(x: Tensor, condition?: Tensor): Tensor {
    if (!condition) throw new ShapeError("a spatial norm needs its condition");
    // Enlarging after the convolutions gives the same for less work.
    const [scale, shift] = [this.conv_y, this.conv_b].map((conv) =>
      upsample(conv.forward(condition), x.shape[2] / condition.shape[2]),
    );
    return this.norm_layer.forward(x).mul(scale).add(shift);
  }
}

export function createNorm(width: number, { groups, conditionWidth }: NormConfig, key: Key): Norm | undefined {
  if (groups === 0) return undefined;
  const norm = new GroupNorm(groups, width, { epsilon: EPSILON });
  return conditionWidth ? new SpatialNorm(norm, conditionWidth, key) : norm;
}

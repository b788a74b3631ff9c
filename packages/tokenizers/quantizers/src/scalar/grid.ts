import { InputError } from "@reverie/base";
import { arange, full, softmax, type Tensor, tensor } from "@reverie/tensor";
import { codebookSize, type QuantizerConfig } from "../config.js";
import { entropy } from "../usage.js";

/** How quickly a point's soft choice falls off, by its squared distance from a level in cells. */
const SHARPNESS = 4;

/** The points that codes stand for: in each of n dimensions, the middles of equal cells that cover −1 … 1. */
export class Grid {
  readonly levels: readonly number[];
  /** What a step along each dimension adds to the code. */
  readonly #strides: readonly number[];

  constructor(config: QuantizerConfig) {
    const levels = config.levels ?? levelsFor(config);
    const strides = levels.map((_, i) => levels.slice(0, i).reduce((a, b) => a * b, 1));
    this.levels = levels;
    // By their papers' conventions, FSQ's first dimension is the least significant and LFQ's the most.
    this.#strides = config.method === "lfq" ? strides.toReversed() : strides;
  }

  /** points [..., n] in −1 … 1 -> codes [...]. A point on a border belongs to the lower cell. */
  codes(points: Tensor): Tensor {
    const levels = tensor(this.levels);
    const cells = points.add(1).mul(levels).mul(-0.5).floor().neg().sub(1).clamp(0, levels.sub(1));
    return cells.mul(tensor(this.#strides)).sum(-1).cast("int32");
  }

  /** codes [...] -> points [..., n] */
  points(codes: Tensor): Tensor {
    const [strides, levels] = [this.#strides, this.levels].map((values) => tensor(Int32Array.from(values)));
    const cells = codes
      .reshape([...codes.shape, 1])
      .div(strides)
      .mod(levels);
    return cells.cast("float32").mul(2).add(1).div(tensor(this.levels)).sub(1);
  }

  /**
   * points [M, N, n] -> the entropy of each point's soft choice less that of the batch's (Yu et al., 2024), shifted so
   * that sure choices spread evenly over all codes score 0.
   */
  entropyLoss(points: Tensor): Tensor {
    const [groups, count] = points.shape;
    const choices = points.split(this.levels.length, 2).map((values, i) => {
      const positions = values.add(1).mul(this.levels[i] / 2);
      return softmax(positions.sub(arange(this.levels[i]).cast("float32").add(0.5)).square().mul(-SHARPNESS));
    });
    // The joint choice over K codes is a product of two halves, so its mean needs no [N, K] tensor.
    const joint = (parts: Tensor[]): Tensor => parts.reduce(outerProduct, full([groups, count, 1], 1));
    const half = Math.floor(choices.length / 2);
    const shares = joint(choices.slice(0, half))
      .matmul(joint(choices.slice(half)), { transposeA: true })
      .reshape([groups, -1])
      .div(count);
    const doubt = choices.map((choice) => entropy(choice).mean()).reduce((a, b) => a.add(b));
    return doubt.sub(entropy(shares).mean()).add(Math.log(shares.shape[1]));
  }
}

function outerProduct(a: Tensor, b: Tensor): Tensor {
  return a.rearrange("m n a -> m n a 1").mul(b.rearrange("m n b -> m n 1 b")).rearrange("m n a b -> m n (a b)");
}

/** LFQ has a dimension for each bit. FSQ has as few dimensions of at most 8 levels as it can. */
function levelsFor(config: QuantizerConfig): number[] {
  const bits = Math.log2(codebookSize(config));
  if (!Number.isInteger(bits)) {
    const remedy = config.method === "fsq" ? "set bits or levels instead" : "set bits instead";
    throw new InputError(`quantizer: size: ${config.method} needs a power of two, not ${config.size}; ${remedy}`);
  }
  const dimensions = config.method === "lfq" ? bits : Math.ceil(bits / 3);
  return Array.from({ length: dimensions }, (_, i) => 2 ** Math.ceil((bits - i) / dimensions));
}

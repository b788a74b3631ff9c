import { uniformInit } from "@reverie/nn";
import { full, type Key, scatterAdd, type Tensor, Variable, where } from "@reverie/tensor";
import type { QuantizerConfig } from "../config.js";
import type { Statistics } from "../quantizer.js";
import { CodebookQuantizer, tableShape } from "./codebook-quantizer.js";
import { accepted } from "./draws.js";

/** Keeps the count of an unused entry above zero. */
const SMOOTHING = 1e-7;

/** Each entry is a moving average of the vectors that chose it (van den Oord et al., 2017). The names are VideoGPT's. */
export class AveragedQuantizer extends CodebookQuantizer {
  /** [M·K, d] */
  readonly embeddings: Variable;
  /** [M·K]: how many vectors choose each entry in a step. */
  readonly N: Variable;
  /** [M·K, d]: their sum. */
  readonly z_avg: Variable;

  constructor(config: QuantizerConfig, width: number, key: Key) {
    super(config, width);
    const shape = tableShape(config, width);
    const initial = (size: number): Float32Array =>
      uniformInit(1 / this.spec.size)(new Float32Array(size), key.random(), width);
    this.embeddings = new Variable(shape, { initial });
    this.N = new Variable([shape[0]], { initial: 1 });
    this.z_avg = new Variable(shape, { initial });
  }

  protected get table(): Variable {
    return this.embeddings;
  }

  protected startingFrom(entries: Tensor): [Variable, Tensor][] {
    return [
      [this.embeddings, entries],
      [this.z_avg, entries],
      [this.N, full(this.N.shape, 1)],
    ];
  }

  protected gather(targets: Tensor, rows: Tensor): Statistics {
    return { sums: scatterAdd(targets, rows, this.N.size) };
  }

  update(statistics: Statistics): void {
    const { decay, restart } = this.config;
    const { codebooks, size } = this.spec;
    this.N.assign(this.N.mul(decay).add(statistics.counts.mul(1 - decay)));
    this.z_avg.assign(this.z_avg.mul(decay).add(statistics.sums.mul(1 - decay)));

    const counts = this.N.reshape([codebooks, size]);
    const total = counts.sum(1, { keepDims: true });
    const smoothed = counts
      .add(SMOOTHING)
      .div(total.add(size * SMOOTHING))
      .mul(total);
    const means = this.z_avg.div(smoothed.reshape([-1, 1]));
    this.embeddings.assign(restart ? where(this.N.reshape([-1, 1]).lt(1), accepted(statistics), means) : means);
  }
}

import { uniformInit } from "@reverie/nn";
import { full, type Key, scatterAdd, type Tensor, Variable, where } from "@reverie/tensor";
import type { QuantizerConfig } from "../config.js";
import type { Statistics } from "../quantizer.js";
import { CodebookQuantizer, tableShape } from "./codebook-quantizer.js";
import { accepted, takeUnused } from "./restarts.js";
import { column } from "./search.js";

/** A restarted entry counts as this many vectors, so that it soon moves to those that choose it. */
const RESTART_WEIGHT = 2;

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
    const { counts, sums } = statistics;
    this.N.assign(this.N.mul(decay).add(counts.mul(1 - decay)));
    this.z_avg.assign(this.z_avg.mul(decay).add(sums.mul(1 - decay)));
    // An entry that nothing chose stays where it is, even once its averages have decayed to zero.
    const means = this.z_avg.div(column(this.N.maximum(1e-30)));
    this.embeddings.assign(where(column(counts.gt(0)), means, this.embeddings));

    if (restart === "videogpt") {
      // The averages are left alone, so a rare entry is drawn again at every step.
      this.embeddings.assign(where(column(this.N.lt(1)), accepted(statistics), means));
    } else if (this.missed) {
      const [unused, entries] = [takeUnused(this.missed, counts), accepted(statistics)];
      const weight = RESTART_WEIGHT * (1 - decay);
      this.N.assign(where(unused, weight, this.N));
      this.z_avg.assign(where(column(unused), entries.mul(weight), this.z_avg));
      this.embeddings.assign(where(column(unused), entries, this.embeddings));
    }
  }
}

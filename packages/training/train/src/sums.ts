import { currentRanks } from "@reverie/base";
import { type Tensor, tensor, type Variable } from "@reverie/tensor";
import { totalSize } from "./optimizers/rule.js";
import type { Tensors } from "./recipe.js";

/** What is added up over micro-batches. Gradients and metrics are scaled so that their sums are means. */
export interface Sums {
  readonly gradients: readonly Tensor[];
  readonly metrics: Tensors;
  readonly statistics: Tensors;
}

export function mapValues(tensors: Tensors, change: (x: Tensor) => Tensor): Tensors {
  return Object.fromEntries(Object.entries(tensors).map(([name, x]) => [name, change(x)]));
}

/** Adds on the host, in order, so that memory does not grow with the number of micro-batches. */
export class Accumulator {
  #layout: Sums = { gradients: [], metrics: {}, statistics: {} };
  /** Every tensor end to end, so that the ranks meet once. */
  #totals?: Float32Array;
  readonly #averaged: readonly Variable[];

  /** Each rank's running statistics follow its own batches, so `total` also gives the `buffers` their mean. */
  constructor(buffers: readonly Variable[]) {
    this.#averaged = currentRanks().size > 1 ? buffers.filter(({ dtype }) => dtype === "float32") : [];
  }

  async add(part: Sums): Promise<void> {
    this.#layout = part;
    const tensors = [...part.gradients, ...Object.values(part.metrics), ...Object.values(part.statistics)];
    const isFirst = !this.#totals;
    this.#totals ??= new Float32Array(totalSize(tensors) + totalSize(this.#averaged));
    let at = 0;
    for (const x of tensors) {
      const [total, values] = [this.#totals.subarray(at, at + x.size), await x.floats()];
      if (isFirst) total.set(values);
      else for (let i = 0; i < total.length; i++) total[i] += values[i];
      at += x.size;
    }
  }

  /** Over all ranks. */
  async total(): Promise<Sums> {
    const { size: ranks, sum } = currentRanks();
    const own = this.#totals ?? new Float32Array();
    let at = own.length - totalSize(this.#averaged);
    for (const buffer of this.#averaged) {
      own.set(await buffer.floats(), at);
      at += buffer.size;
    }
    const totals = sum(own);
    at = 0;
    const next = ({ size }: Tensor): Float32Array => {
      at += size;
      return totals.subarray(at - size, at);
    };
    const summed = (x: Tensor): Tensor => tensor(next(x), x.shape);
    const { gradients, metrics, statistics } = this.#layout;
    const sums = {
      gradients: gradients.map(summed),
      metrics: mapValues(metrics, summed),
      statistics: mapValues(statistics, summed),
    };
    for (const buffer of this.#averaged) buffer.load(next(buffer).map((total) => total / ranks));
    return sums;
  }
}

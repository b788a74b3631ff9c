import { currentRanks } from "@reverie/base";
import { type Tensor, tensor } from "@reverie/tensor";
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

  async add(part: Sums): Promise<void> {
    this.#layout = part;
    const tensors = [...part.gradients, ...Object.values(part.metrics), ...Object.values(part.statistics)];
    const isFirst = !this.#totals;
    this.#totals ??= new Float32Array(tensors.reduce((length, x) => length + x.size, 0));
    let at = 0;
    for (const x of tensors) {
      const [total, values] = [this.#totals.subarray(at, at + x.size), await x.floats()];
      if (isFirst) total.set(values);
      else for (let i = 0; i < total.length; i++) total[i] += values[i];
      at += x.size;
    }
  }

  /** Over all ranks. */
  total(): Sums {
    const { gradients, metrics, statistics } = this.#layout;
    const totals = currentRanks().sum(this.#totals ?? new Float32Array());
    let at = 0;
    const next = ({ shape, size }: Tensor): Tensor => {
      at += size;
      return tensor(totals.subarray(at - size, at), shape);
    };
    return {
      gradients: gradients.map(next),
      metrics: mapValues(metrics, next),
      statistics: mapValues(statistics, next),
    };
  }
}

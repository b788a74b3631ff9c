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
  readonly #totals: Float32Array[] = [];

  async add(part: Sums): Promise<void> {
    this.#layout = part;
    const tensors = [...part.gradients, ...Object.values(part.metrics), ...Object.values(part.statistics)];
    for (const [i, x] of tensors.entries()) {
      const values = await x.floats();
      this.#totals[i] ??= new Float32Array(x.size);
      const total = this.#totals[i];
      for (let j = 0; j < total.length; j++) total[j] += values[j];
    }
  }

  /** Over all ranks. */
  total(): Sums {
    const { gradients, metrics, statistics } = this.#layout;
    let place = 0;
    const next = ({ shape }: Tensor): Tensor => tensor(currentRanks().sum(this.#totals[place++]), shape);
    return {
      gradients: gradients.map(next),
      metrics: mapValues(metrics, next),
      statistics: mapValues(statistics, next),
    };
  }
}

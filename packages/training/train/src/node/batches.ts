import { currentRanks, formatBytes, InputError } from "@reverie/base";
import { memoryLimit } from "@reverie/base/node";
import type { Key } from "@reverie/tensor";
import { fittingSize } from "../micro-batches.js";
import type { BatchSource, Recipe } from "../recipe.js";
import type { Stepper } from "../step.js";

/** The rest is for the runtime itself, the data and saving. */
const MEMORY_SHARE = 0.8;

/** A recipe's batches, in micro-batches that fit in memory. */
export class Batches<Batch> {
  /** Spent in `forStep`. */
  waitSeconds = 0;
  readonly #recipe: Recipe<Batch>;
  readonly #stepper: Stepper<Batch>;
  readonly #key: Key;
  #open?: { readonly size: number; readonly source: BatchSource<Batch> };

  constructor(recipe: Recipe<Batch>, stepper: Stepper<Batch>, key: Key) {
    this.#recipe = recipe;
    this.#stepper = stepper;
    this.#key = key;
  }

  /** The micro-batch size to use: `wanted`, or a divisor of it. */
  async fit(wanted: number, onNote: (note: string) => void): Promise<number> {
    const { settings } = this.#stepper;
    const available = memoryLimit() / currentRanks().local.size;
    // Even the estimate builds tables as large as the weights.
    const state = [...this.#stepper.variables.values()].reduce((sum, { size }) => sum + 4 * size, 0);
    if (state > available) {
      const need = `the weights and the optimizer need ${formatBytes(state)} of memory, and there is ${formatBytes(available)}`;
      throw new InputError(`training: ${need}; lower the model's width or depth, or choose a smaller --config`);
    }
    const limit = settings.memoryGb ? settings.memoryGb * 1e9 : available * MEMORY_SHARE;
    const bytes = async (size: number): Promise<number> =>
      this.#stepper.bytes(await (await this.source(size)).batch(0), this.#count(size));
    const size = Math.min(...(await currentRanks().gather(await fittingSize(wanted, { limit, bytes }, settings))));
    if (size < wanted) {
      const split = `each step sums ${this.#count(size)} micro-batches of ${size}`;
      onNote(`a batch of ${wanted} does not fit in ${formatBytes(limit)} of memory, so ${split}`);
    }
    return size;
  }

  async source(size: number): Promise<BatchSource<Batch>> {
    if (this.#open?.size !== size) {
      await this.dispose();
      this.#open = { size, source: this.#recipe.batches({ key: this.#key, batchSize: size }) };
    }
    return this.#open.source;
  }

  /** Ranks take the micro-batches in turn, so that they see what one rank would that accumulated them all. */
  async forStep(step: number, size: number): Promise<Batch[]> {
    const began = performance.now();
    const [source, count] = [await this.source(size), this.#count(size)];
    const batches: Batch[] = [];
    const ranks = currentRanks();
    for (let i = 0; i < count; i++) batches.push(await source.batch((step * count + i) * ranks.size + ranks.rank));
    this.waitSeconds += (performance.now() - began) / 1000;
    return batches;
  }

  async dispose(): Promise<void> {
    await this.#open?.source.dispose?.();
    this.#open = undefined;
  }

  #count(size: number): number {
    const { batch, accumulate } = this.#stepper.settings;
    return (batch / size) * accumulate;
  }
}

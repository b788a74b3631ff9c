/** Steps of expectation-maximisation for the one weight of a mixture. */
const FITTING_STEPS = 100;

/** Two trivial predictors of one codebook's codes, fitted by `observe`. */
export class Baselines {
  /** Each code starts with one sighting, so that none is impossible. */
  readonly #counts: Float64Array;
  /** How often each code repeated that of the previous latent frame. */
  readonly #repeats: Float64Array;
  #observed = 0;

  constructor(size: number) {
    this.#counts = new Float64Array(size).fill(1);
    this.#repeats = new Float64Array(size);
  }

  observe(code: number, previous?: number): void {
    this.#counts[code]++;
    if (code === previous) this.#repeats[code]++;
    this.#observed++;
  }

  /** The bits that a code costs by its frequency, and by the likeliest mixture of that with repeating `previous`. */
  fit(): (code: number, previous?: number) => { frequencies: number; repeat: number } {
    const shares = this.#counts.map((count) => count / (this.#observed + this.#counts.length));
    let weight = 0.5;
    for (let step = 0; step < FITTING_STEPS; step++) {
      const explained = (code: number): number => weight / (weight + (1 - weight) * shares[code]);
      weight = this.#repeats.reduce((sum, repeats, code) => sum + repeats * explained(code), 0) / (this.#observed + 1);
    }
    return (code, previous) => ({
      frequencies: -Math.log2(shares[code]),
      repeat: -Math.log2(weight * Number(code === previous) + (1 - weight) * shares[code]),
    });
  }
}

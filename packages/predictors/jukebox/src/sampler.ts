import { type DrawOptions, drawCode } from "@reverie/nn";
import { type Compiled, compile, type Key, type Precision, scalar, type Tensor, tensor } from "@reverie/tensor";
import { cut, rowsToTensor } from "./conditions.js";
import type { Conditions, Prepared, Prior } from "./network/prior.js";

export interface SamplerSettings extends DrawOptions {
  readonly batch: number;
  readonly precision?: Precision;
  /** Let a character be drawn in place of a code, as the original does. It comes back as a negative number. */
  readonly strayLyrics?: boolean;
}

/** Fills windows of one prior, through the caches. */
export class Sampler {
  readonly #prior: Prior;
  readonly #prepare: Compiled<[conditions: Conditions], Prepared>;
  readonly #step: Compiled<[previous: Tensor, start: Tensor, prepared: Prepared, uniforms: Tensor], Tensor>;

  constructor(prior: Prior, settings: SamplerSettings) {
    const caches = prior.prior.transformer.createCaches(settings.batch);
    const barred = settings.strayLyrics ? 0 : prior.lead.ids;
    const options = { precision: settings.precision };
    this.#prior = prior;
    this.#prepare = compile((conditions) => prior.prepare(conditions), options);
    this.#step = compile((previous, start, prepared, uniforms) => {
      const logits = prior.logits(prior.features(previous, prepared, { start, caches }).slice(1, -1));
      return drawCode(logits.slice(2, barred), uniforms, settings).add(barred);
    }, options);
  }

  /** Continues the known codes of each song, which are equally many, until the window holds `length`. */
  async fill(
    conditions: Conditions,
    known: readonly ArrayLike<number>[],
    { length, key, onCode }: { readonly length: number; readonly key: Key; onCode?(): void },
  ): Promise<Int32Array[]> {
    const { lead, config } = this.#prior;
    const prepared = await this.#prepare(conditions);
    const lyrics = (await conditions.lyrics?.ints()) ?? [];
    const rows = known.map((codes, b) => [
      ...cut(lyrics, b * lead.positions, lead.positions),
      ...Array.from(codes, (code) => code + lead.ids),
    ]);
    const [row, end] = [this.#prior.length / config.blocks, lead.positions + length];
    for (let start = 0; rows[0].length < end; ) {
      // Known tokens go through a row at a time. Only these two lengths are ever compiled.
      const count = start % row === 0 && start + row <= rows[0].length + 1 ? row : 1;
      const previous = rowsToTensor(rows.map((tokens) => cut(tokens, start - 1, count)));
      const uniforms = key
        .fold(start + count)
        .random()
        .fill(new Float32Array(rows.length));
      const drawn = await this.#step(previous, scalar(start, "int32"), prepared, tensor(uniforms, [rows.length, 1]));
      start += count;
      if (start <= rows[0].length) continue;
      for (const [b, token] of (await drawn.ints()).entries()) rows[b].push(token);
      onCode?.();
    }
    return rows.map((tokens) => Int32Array.from(tokens.slice(lead.positions), (token) => token - lead.ids));
  }

  async dispose(): Promise<void> {
    await Promise.all([this.#prepare.dispose(), this.#step.dispose()]);
  }
}

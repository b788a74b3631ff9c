import { type DrawOptions, drawCode, type KeyValueCache } from "@reverie/nn";
import { byCodebook } from "@reverie/priors";
import {
  type Compiled,
  compile,
  type Key,
  type Precision,
  scalar,
  stack,
  type Tensor,
  tensor,
  uniform,
} from "@reverie/tensor";
import type { Memory } from "./network/block.js";
import type { Context, Span, Transformer } from "./network/transformer.js";

export interface SamplerSettings extends DrawOptions {
  readonly batch: number;
  readonly precision?: Precision;
}

interface StepInputs extends Omit<Context, "span"> {
  /** [B, L, M]; only those before the position to draw are read. */
  readonly codes: Tensor;
  /** [B, M] */
  readonly uniforms: Tensor;
}

/** Runs a span of positions through the caches, and draws the codes [B, M] of its last. */
export function drawNext(model: Transformer, inputs: StepInputs, span: Span, options: DrawOptions): Tensor {
  const features = model.features(inputs.codes, { ...inputs, span }).slice(1, -1);
  const position = span.start.add(span.count - 1).reshape([1]);
  const uniforms = byCodebook(inputs.uniforms.rearrange("b m -> b 1 m"));
  const { chosen } = model.predict(features, inputs.codes, position, (logits, m) =>
    drawCode(logits, uniforms[m], options),
  );
  return stack(chosen, -1).rearrange("b 1 m -> b m");
}

/** One window of codes for each sample of a batch, filled a latent frame at a time. */
export class Sampler {
  /** The latent frames that the window holds. */
  length = 0;
  readonly settings: SamplerSettings;
  readonly #model: Transformer;
  /** [B, t, h, w, M] */
  readonly #codes: Int32Array;
  /** Codes in one latent frame of one sample. */
  readonly #frameSize: number;
  readonly #step: Compiled<[inputs: StepInputs, start: Tensor, count: number], Tensor>;
  readonly #remember: Compiled<[given: Tensor], Memory[]>;
  /** The positions whose keys and values are in the caches. */
  #cached = 0;
  #labels?: Tensor;
  #memories?: readonly Memory[];

  constructor(model: Transformer, settings: SamplerSettings) {
    const [t, h, w] = model.grid;
    const caches: KeyValueCache[] = model.createCaches(settings.batch);
    const options = { precision: settings.precision };
    this.settings = settings;
    this.#model = model;
    this.#frameSize = h * w * model.codebooks.length;
    this.#codes = new Int32Array(settings.batch * t * this.#frameSize);
    this.#step = compile(
      (inputs, start, count) => drawNext(model, inputs, { start, count, caches }, settings),
      options,
    );
    this.#remember = compile((given) => model.remember(given), options);
  }

  /** Starts a window with the codes of `prefix`, [B, n, h, w, M]. */
  async begin(prefix: Tensor | undefined, labels: Tensor | undefined): Promise<void> {
    const values = (await prefix?.ints()) ?? new Int32Array();
    const size = values.length / this.settings.batch;
    for (const [b, row] of this.#rows().entries()) row.set(values.subarray(b * size, (b + 1) * size));
    this.length = size / this.#frameSize;
    this.#labels = labels;
    this.#cached = 0;
  }

  /** Conditions the window on its first frames. Call it before drawing. */
  async show(given: Tensor): Promise<void> {
    this.#memories = await this.#remember(given);
  }

  /** Drops the oldest latent frames. Positions are absolute, so the rest go through the network again, in one call. */
  slide(frames: number): void {
    for (const row of this.#rows()) row.copyWithin(0, frames * this.#frameSize);
    this.length -= frames;
    this.#cached = 0;
  }

  /** Adds a latent frame, from the uniforms [B, h·w, M] of `key`. `onCell` follows each position. */
  async drawFrame(key: Key, onCell: (done: number, cells: number) => void): Promise<void> {
    const { batch } = this.settings;
    const books = this.#model.codebooks.length;
    const cells = this.#frameSize / books;
    const draws = await uniform(key, [batch, cells, books]).floats();
    const codes = tensor(this.#codes, [batch, this.#model.grid[0] * cells, books]);
    const rows = this.#rows();
    for (let cell = 0; cell < cells; cell++) {
      const position = this.length * cells + cell;
      const here = new Float32Array(batch * books).map(
        (_, i) => draws[(Math.floor(i / books) * cells + cell) * books + (i % books)],
      );
      const inputs = { codes, uniforms: tensor(here, [batch, books]), labels: this.#labels, memories: this.#memories };
      const drawn = await (await this.#step(inputs, scalar(this.#cached, "int32"), position + 1 - this.#cached)).ints();
      for (const [b, row] of rows.entries()) row.set(drawn.subarray(b * books, (b + 1) * books), position * books);
      this.#cached = position + 1;
      onCell(cell + 1, cells);
    }
    this.length++;
  }

  /** A copy of the newest latent frames, [B, frames, h, w, M]. */
  newest(frames: number): Tensor {
    const [, h, w] = this.#model.grid;
    const [size, end] = [frames * this.#frameSize, this.length * this.#frameSize];
    const values = new Int32Array(this.settings.batch * size);
    for (const [b, row] of this.#rows().entries()) values.set(row.subarray(end - size, end), b * size);
    return tensor(values, [this.settings.batch, frames, h, w, this.#model.codebooks.length]);
  }

  async dispose(): Promise<void> {
    await Promise.all([this.#step.dispose(), this.#remember.dispose()]);
  }

  #rows(): Int32Array[] {
    const size = this.#codes.length / this.settings.batch;
    return Array.from({ length: this.settings.batch }, (_, b) => this.#codes.subarray(b * size, (b + 1) * size));
  }
}

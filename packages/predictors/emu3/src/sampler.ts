import type { TaskOptions } from "@reverie/base";
import { type DrawOptions, drawCode, type KeyValueCache } from "@reverie/nn";
import {
  arange,
  type Compiled,
  compile,
  logSoftmax,
  type Precision,
  scalar,
  type Tensor,
  tensor,
} from "@reverie/tensor";
import type { Layout, Llama } from "./llama.js";

/** A prompt goes through the network in runs of this share of the capacity, within these lengths. */
const RUN = { share: 1 / 8, shortest: 32, longest: 256 };

/** Tokens [R, T] that go into the caches at `position`. Each row begins at its own of `starts` [R]. */
interface Run extends Pick<Layout, "earlier"> {
  readonly tokens: Tensor;
  readonly position: Tensor;
  readonly starts: Tensor;
}

/** -> [R, T, vocabulary] */
export function cachedLogits(network: Llama, caches: readonly KeyValueCache[], run: Run): Tensor {
  const { tokens, position, starts, earlier } = run;
  const capacity = caches[0].keys.shape[caches[0].keys.rank - 2];
  const places = arange(tokens.shape[1])
    .add(position)
    .sub(starts.reshape([-1, 1]));
  const mask = arange(capacity).ge(starts.reshape([-1, 1, 1, 1]));
  return network.forward(tokens, { places, mask, caches, position, earlier });
}

/** Classifier-free guidance (Ho and Salimans, 2022). logits [2·B, V], the negative prompts' last -> scores [B, V] */
export function guide(logits: Tensor, scale: Tensor): Tensor {
  const [wanted, unwanted] = logSoftmax(logits).split(2, 0);
  return unwanted.add(wanted.sub(unwanted).mul(scale));
}

interface Choice {
  readonly logits: Tensor;
  /** int32 [K]: the tokens to choose among. */
  readonly allowed: Tensor;
  /** [B] */
  readonly uniforms: Tensor;
  readonly guidance?: Tensor;
}

export interface SamplerSize {
  readonly rows: number;
  /** The most tokens in a row, its prompt included. */
  readonly length: number;
  readonly precision?: Precision;
}

/** Several sequences that grow a token at a time, with their keys and values cached. */
export class Sampler {
  readonly #size: SamplerSize;
  readonly #run: number;
  readonly #period?: number;
  readonly #read: Compiled<[run: Run], void>;
  readonly #step: Compiled<[run: Run], Tensor>;
  readonly #choose = compile(({ logits, allowed, uniforms, guidance }: Choice, options: DrawOptions) =>
    drawCode((guidance ? guide(logits, guidance) : logits).take(allowed, 1), uniforms, options),
  );
  /** Filled up on the left to one length. */
  #rows: number[][] = [];
  #starts: number[] = [];
  /** The positions whose keys and values are in the caches. */
  #cached = 0;

  constructor(network: Llama, size: SamplerSize) {
    const power = 2 ** Math.floor(Math.log2(size.length * RUN.share));
    this.#run = Math.min(RUN.longest, Math.max(RUN.shortest, power));
    const capacity = Math.ceil(size.length / this.#run) * this.#run;
    const caches = network.createCaches(size.rows, capacity);
    const logits = (run: Run): Tensor => cachedLogits(network, caches, run);
    this.#period = network.repeat?.period;
    this.#size = { ...size, length: capacity };
    // Only the step gets a packed copy of the weights; a second would not fit beside a large model.
    this.#read = compile((run) => void logits(run), { weights: "changing" });
    this.#step = compile((run) => logits(run).reshape([size.rows, -1]), { precision: size.precision });
  }

  fits({ rows, length, precision }: SamplerSize): boolean {
    return rows === this.#size.rows && length <= this.#size.length && precision === this.#size.precision;
  }

  /** With `goesOn`, what the prompts share with the last sequences is not read again. The weights must be the same. */
  begin(prompts: readonly (readonly number[])[], goesOn = false): void {
    const length = Math.max(...prompts.map((prompt) => prompt.length));
    const starts = prompts.map((prompt) => length - prompt.length);
    const rows = prompts.map((prompt, r) => [...new Array<number>(starts[r]).fill(0), ...prompt]);
    const most = goesOn && String(starts) === String(this.#starts) ? Math.min(this.#cached, length - 1) : 0;
    let shared = 0;
    while (shared < most && rows.every((row, r) => row[shared] === this.#rows[r][shared])) shared++;
    [this.#rows, this.#starts, this.#cached] = [rows, starts, shared];
  }

  /** Rows beyond those of `tokens` repeat them, which is how negative prompts follow their samples. */
  append(tokens: ArrayLike<number>): void {
    for (const [r, row] of this.#rows.entries()) row.push(tokens[r % tokens.length]);
  }

  /** Of the next token in each row, [rows, vocabulary]. */
  async logits({ signal, onProgress }: TaskOptions = {}): Promise<Tensor> {
    const last = this.#rows[0].length - 1;
    while (this.#cached < last) {
      signal?.throwIfAborted();
      // A few marks are cheaper one by one.
      const count = last - this.#cached > 2 ? this.#run : 1;
      const first = Math.min(this.#cached, this.#size.length - count);
      await (count > 1 ? this.#read : this.#step)(this.#runAt(first, count));
      this.#cached = Math.min(last, first + count);
      if (last > RUN.longest && count > 1) onProgress?.({ task: "reading", done: this.#cached, total: last });
    }
    signal?.throwIfAborted();
    const logits = await this.#step(this.#runAt(last, 1));
    this.#cached = last + 1;
    return logits;
  }

  /** For each uniform, the place in `allowed` of its row's next token. With `guidance`, half the rows are negative. */
  async draw(
    allowed: Int32Array,
    uniforms: Float32Array,
    { temperature, topK, topP, guidance, ...task }: DrawOptions & TaskOptions & { readonly guidance?: number },
  ): Promise<Int32Array> {
    const choice = {
      logits: await this.logits(task),
      allowed: tensor(allowed),
      uniforms: tensor(uniforms),
      guidance: guidance === undefined ? undefined : scalar(guidance),
    };
    return (await this.#choose(choice, { temperature, topK, topP })).ints();
  }

  async dispose(): Promise<void> {
    await Promise.all([this.#read, this.#step, this.#choose].map((compiled) => compiled.dispose()));
  }

  /** What a run holds past the end of the rows is masked now, and overwritten later. */
  #runAt(first: number, count: number): Run {
    const from = (place: number, absent: number): Tensor => {
      const tokens = Int32Array.from({ length: this.#rows.length * count }, (_, i) => {
        const [r, at] = [Math.floor(i / count), place + (i % count)];
        return at < this.#starts[r] ? absent : (this.#rows[r][at] ?? absent);
      });
      return tensor(tokens, [this.#rows.length, count]);
    };
    return {
      tokens: from(first, 0),
      position: scalar(first, "int32"),
      starts: tensor(Int32Array.from(this.#starts)),
      earlier: this.#period === undefined ? undefined : from(first + 1 - this.#period, -1),
    };
  }
}

import { InputError, type TaskOptions } from "@reverie/base";
import type { Extent } from "@reverie/contracts";
import type { DrawOptions } from "@reverie/nn";
import { type Key, type Precision, type Tensor, tensor } from "@reverie/tensor";
import type { Llama } from "./llama.js";
import { Sampler, type SamplerSize } from "./sampler.js";
import type { Vocabulary } from "./vocabulary.js";

type Tokens = readonly number[];

export interface TokenOptions extends DrawOptions, TaskOptions {
  readonly key: Key;
  readonly precision?: Precision;
}

export interface CodeRequest extends TokenOptions {
  /** One for each sample. */
  readonly prompts: readonly Tokens[];
  /** One for each sample. They are unused at a `guidance` of 1. */
  readonly negatives: readonly Tokens[];
  readonly guidance: number;
  /** The latent frames, rows and columns to draw. */
  readonly grid: Extent;
}

export interface TextRequest extends TokenOptions {
  /** The most tokens to add. */
  readonly length: number;
  /** The tokens to choose among. Default: those of text. */
  readonly allowed?: Int32Array;
  /** The tokens that end it, and are not given out. Default: the vocabulary's. */
  readonly stops?: Tokens;
  /** Whether the weights are those of the last request, so that a conversation's earlier turns need no reading. */
  readonly goesOn?: boolean;
}

/** Draws tokens from a network. It keeps its last sampler, since making one copies the weights. */
export class Generator {
  readonly #network: Llama;
  readonly #vocabulary: Vocabulary;
  readonly #context: number;
  #idle?: Sampler;
  #spoken?: Int32Array;

  constructor(network: Llama, vocabulary: Vocabulary, context: number) {
    this.#network = network;
    this.#vocabulary = vocabulary;
    this.#context = context;
  }

  /** Draws under the grammar, and with guidance. -> int32 [B, t, h, w, M] */
  async codes(request: CodeRequest): Promise<Tensor> {
    const { prompts, negatives, grid, key, precision } = request;
    const { codebooks } = this.#vocabulary;
    const guidance = request.guidance === 1 ? undefined : request.guidance;
    const rows = guidance === undefined ? prompts : [...prompts, ...negatives];
    const [given, added] = [Math.max(...rows.map(({ length }) => length)), this.#vocabulary.slotCount(grid)];
    if (given + added > this.#context) {
      const cause = `the prompt's ${given} tokens and the picture's ${added} are more than the model's context of ${this.#context}`;
      throw new InputError(`${cause}; ${added < this.#context ? "shorten the prompt" : "ask for a smaller picture"}`);
    }
    const total = grid[0] * grid[1] * grid[2] * codebooks.length;
    const codes = new Int32Array(prompts.length * total);
    // Each sample has draws of its own, so it does not depend on how many are made beside it.
    const randoms = prompts.map((_, sample) => key.fold(sample).random());
    const sampler = await this.#take({ rows: rows.length, length: given + added, precision });
    try {
      sampler.begin(rows);
      let done = 0;
      for (const slot of this.#vocabulary.slots(grid)) {
        if (typeof slot === "number") sampler.append([slot]);
        else {
          const tokens = codebooks[slot.codebook];
          const uniforms = Float32Array.from(randoms, (random) => random.fill(new Float32Array(1))[0]);
          const drawn = await sampler.draw(tokens, uniforms, { ...request, guidance });
          sampler.append(drawn.map((code) => tokens[code]));
          for (const [sample, code] of drawn.entries()) codes[sample * total + done] = code;
          done++;
          request.onProgress?.({ task: "drawing", done, total });
        }
      }
    } finally {
      await this.#keep(sampler);
    }
    return tensor(codes, [prompts.length, ...grid, codebooks.length]);
  }

  /** The tokens after `prompt`, as they are drawn. */
  async *tokens(prompt: Tokens, request: TextRequest): AsyncGenerator<number> {
    const room = this.#context - prompt.length;
    if (prompt.length === 0) throw new InputError("the prompt is empty; give some text");
    if (room < 1) {
      const cause = `the prompt has ${prompt.length} tokens, which leaves no room in the model's context of ${this.#context}`;
      throw new InputError(`${cause}; shorten it, or give fewer images`);
    }
    this.#spoken ??= this.#vocabulary.spoken;
    const { allowed = this.#spoken, stops = this.#vocabulary.config.stops, precision } = request;
    const length = Math.min(request.length, room);
    const random = request.key.random();
    const sampler = await this.#take({ rows: 1, length: prompt.length + length, precision });
    try {
      sampler.begin([prompt], request.goesOn);
      for (let done = 0; done < length; done++) {
        const token =
          allowed[
            (await sampler.draw(allowed, random.fill(new Float32Array(1)), { ...request, guidance: undefined }))[0]
          ];
        if (stops.includes(token)) return;
        sampler.append([token]);
        yield token;
      }
      request.onNote?.(
        `stopped after ${length} tokens, ${length === room ? "where the context is full" : "the most that was asked for"}`,
      );
    } finally {
      await this.#keep(sampler);
    }
  }

  dispose(): Promise<void> {
    return this.#keep(undefined);
  }

  /** Requests that overlap each get a sampler of their own. */
  async #take(size: SamplerSize): Promise<Sampler> {
    const idle = this.#idle;
    this.#idle = undefined;
    if (idle?.fits(size)) return idle;
    await idle?.dispose();
    return new Sampler(this.#network, size);
  }

  async #keep(sampler: Sampler | undefined): Promise<void> {
    const replaced = this.#idle;
    this.#idle = sampler;
    await replaced?.dispose();
  }
}

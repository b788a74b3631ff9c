import { InputError } from "@reverie/base";
import { type KeyValueCache, LayerNorm, normalInit, parameter, zeros } from "@reverie/nn";
import { arange, type Key, oneHot, type Parameter, silu, type Tensor } from "@reverie/tensor";
import { attentionKind, type StackConfig } from "../config.js";
import { attendAll, attendCached, createCache, type Layout } from "./attention.js";

/** A linear layer whose weight is stored as [in, out], as Jukebox stores it. */
export class Dense {
  readonly weight: Parameter;
  readonly bias: Parameter;

  constructor(inputs: number, outputs: number, { initScale }: StackConfig, key: Key) {
    this.weight = parameter([inputs, outputs], normalInit(0.02 * initScale), key);
    this.bias = parameter([outputs], zeros, key);
  }

  forward(x: Tensor): Tensor {
    return x.matmul(this.weight).add(this.bias);
  }
}

/** Part of a context, on its way through the caches. */
export interface Span {
  /** int32 scalar */
  readonly start: Tensor;
  /** One for each layer. */
  readonly caches: readonly (KeyValueCache | undefined)[];
}

/** For each layer that has cross-attention, the lyrics' keys and values [B, L, A]. */
export type Memories = readonly (readonly Tensor[])[];

class Layer {
  readonly layer_norm_0: LayerNorm;
  readonly attn: { readonly c_attn: Dense; readonly c_enc_kv?: Dense; readonly c_proj: Dense };
  readonly layer_norm_1: LayerNorm;
  readonly mlp: { readonly c_fc: Dense; readonly c_proj: Dense };
  readonly #layout: Layout;
  readonly #scale: number;

  constructor(config: StackConfig, layout: Layout, key: Key) {
    const { width } = config;
    const [narrow, inner] = [config.attentionMultiplier, config.mlpMultiplier].map((x) => Math.floor(x * width));
    const dense = (inputs: number, outputs: number, name: string): Dense =>
      new Dense(inputs, outputs, config, key.fold(name));
    const isCross = layout.kind === "cross";
    this.layer_norm_0 = new LayerNorm(width);
    this.attn = {
      c_attn: dense(width, isCross ? narrow : 3 * narrow, "c_attn"),
      c_enc_kv: isCross ? dense(width, 2 * narrow, "c_enc_kv") : undefined,
      c_proj: dense(narrow, width, "attn"),
    };
    this.layer_norm_1 = new LayerNorm(width);
    this.mlp = { c_fc: dense(width, inner, "c_fc"), c_proj: dense(inner, width, "mlp") };
    this.#layout = layout;
    this.#scale = config.resScale ? 1 / config.layers : 1;
  }

  createCache(batch: number): KeyValueCache | undefined {
    return createCache(this.#layout, batch, this.attn.c_proj.weight.shape[0]);
  }

  /** [B, n, H] -> [B, n, H] */
  forward(x: Tensor, memory: readonly Tensor[], cache?: KeyValueCache, start?: Tensor): Tensor {
    const [q, k, v] = this.#project(x, memory);
    const mixed =
      cache && start ? attendCached([q, k, v], this.#layout, cache, start) : attendAll(q, k, v, this.#layout);
    const attended = this.attn.c_proj.forward(mixed);
    const hidden = silu(this.mlp.c_fc.forward(this.layer_norm_1.forward(x.add(attended))), 1.702);
    return x.add(attended.add(this.mlp.c_proj.forward(hidden)).mul(this.#scale));
  }

  /** How much one head attends to each of the first `count` keys, [B, N, count]. */
  weights(x: Tensor, memory: readonly Tensor[], head: number, count: number): Tensor {
    const [q, k] = this.#project(x, memory).map((part) => part.split(this.#layout.heads, -1)[head]);
    // Attending to one-hot values gives the weights themselves.
    const values = oneHot(arange(k.shape[1]), count).broadcastTo(k.shape.with(-1, count));
    return attendAll(q, k, values, { ...this.#layout, heads: 1 });
  }

  #project(x: Tensor, memory: readonly Tensor[]): Tensor[] {
    const projected = this.attn.c_attn.forward(this.layer_norm_0.forward(x));
    return this.attn.c_enc_kv ? [projected, ...memory] : projected.split(3, -1);
  }
}

/** What a stack runs over. */
export interface Extent {
  readonly length: number;
  /** The characters at the start of the context, or in an encoder that it may attend to. */
  readonly lyrics?: { readonly length: number; readonly encoded: boolean };
  /** Its place in the settings, for messages. */
  readonly name: string;
}

function layoutsOf(config: StackConfig, { length, lyrics, name }: Extent): Layout[] {
  const { blocks, heads } = config;
  if (length % blocks !== 0) {
    throw new InputError(`${name}.blocks: ${length} positions do not make ${blocks} equal rows; choose a divisor`);
  }
  const narrow = Math.floor(config.attentionMultiplier * config.width);
  if (narrow === 0 || narrow % heads !== 0) {
    throw new InputError(`${name}.heads: ${heads} heads do not divide attention's width of ${narrow}; change either`);
  }
  // The original rounds by the number of rows and not by their length, and its weights were trained so.
  const prime = Math.min(length, (Math.floor((lyrics?.length ?? 0) / blocks) + 1) * blocks);
  return Array.from({ length: config.layers }, (_, layer) => {
    const kind = attentionKind(config, layer);
    if (kind === "cross" && !lyrics?.encoded) {
      throw new InputError(`${name}.pattern: cross-attention reads an encoder of lyrics; add lyrics.encoder`);
    }
    return { kind, heads, length, row: length / blocks, prime };
  });
}

/** Transformer layers, with no norm after the last. */
export class Stack {
  readonly _attn_mods: Layer[];

  constructor(config: StackConfig, extent: Extent, key: Key) {
    this._attn_mods = layoutsOf(config, extent).map((layout, layer) => new Layer(config, layout, key.fold(layer)));
  }

  createCaches(batch: number): Span["caches"] {
    return this._attn_mods.map((layer) => layer.createCache(batch));
  }

  /** The lyric encoder's states [B, L, H], as each layer reads them. */
  remember(states?: Tensor): Memories {
    return this._attn_mods.map(({ attn }) => (states && attn.c_enc_kv?.forward(states).split(2, -1)) || []);
  }

  /** [B, n, H] -> [B, n, H]. Without a span, n is the whole context. */
  forward(input: Tensor, memories: Memories = this.remember(), span?: Span): Tensor {
    return this._attn_mods.reduce((x, layer, n) => layer.forward(x, memories[n], span?.caches[n], span?.start), input);
  }

  /** [B, N, H] -> one head's attention to the first `count` keys, [B, N, count] */
  weights(input: Tensor, memories: Memories, { layer, head }: { layer: number; head: number }, count: number): Tensor {
    const x = this._attn_mods.slice(0, layer).reduce((x, each, n) => each.forward(x, memories[n]), input);
    return this._attn_mods[layer].weights(x, memories[layer], head, count);
  }
}

import {
  type AttendOptions,
  attend,
  dropout,
  Embedding,
  KeyValueCache,
  Linear,
  type Mode,
  normalInit,
  RmsNorm,
  Rotation,
  within,
} from "@reverie/nn";
import { arange, full, type Key, linear, silu, type Tensor } from "@reverie/tensor";
import { type Emu3Config, headWidthOf } from "./config.js";
import { Repeat } from "./repeat.js";

const init = normalInit(0.02);

/** Which tokens see which. Without any of these, each row is one whole sequence. */
export interface Layout {
  /** int32 [B, T]. Default: 0, 1, 2 and so on. */
  readonly places?: Tensor;
  /** Booleans that broadcast to [B, 1, T, keys], beside the causal rule. */
  readonly mask?: Tensor;
  /** One for each layer. The tokens are written into them at `position`, an int32 scalar. */
  readonly caches?: readonly KeyValueCache[];
  readonly position?: Tensor;
  /** For a decoder with `repeat`: the token one frame before each one's next, or −1. int32 [B, T] */
  readonly earlier?: Tensor;
}

class Layer {
  readonly input_layernorm: RmsNorm;
  readonly self_attn: Readonly<Record<"q_proj" | "k_proj" | "v_proj" | "o_proj", Linear>>;
  readonly post_attention_layernorm: RmsNorm;
  readonly mlp: Readonly<Record<"gate_proj" | "up_proj" | "down_proj", Linear>>;

  constructor(config: Emu3Config, key: Key) {
    const { width, innerWidth, attentionBias, innerBias } = config;
    const [queries, keys] = [config.heads, config.keyHeads].map((count) => count * headWidthOf(config));
    const map = (name: string, inputs: number, outputs: number, bias: boolean): Linear =>
      new Linear(inputs, outputs, { bias, init }, key.fold(name));
    this.input_layernorm = new RmsNorm(width, config);
    this.self_attn = {
      q_proj: map("q", width, queries, attentionBias),
      k_proj: map("k", width, keys, attentionBias),
      v_proj: map("v", width, keys, attentionBias),
      o_proj: map("o", queries, width, attentionBias),
    };
    this.post_attention_layernorm = new RmsNorm(width, config);
    this.mlp = {
      gate_proj: map("gate", width, innerWidth, innerBias),
      up_proj: map("up", width, innerWidth, innerBias),
      down_proj: map("down", innerWidth, width, innerBias),
    };
  }

  /** [B, T, width] -> [B, T, width] */
  forward(input: Tensor, options: AttendOptions, mode?: Mode): Tensor {
    const { q_proj, k_proj, v_proj, o_proj } = this.self_attn;
    const { gate_proj, up_proj, down_proj } = this.mlp;
    const rate = options.dropout ?? 0;
    const normed = this.input_layernorm.forward(input);
    const mixed = attend(
      q_proj.forward(normed),
      k_proj.forward(normed),
      v_proj.forward(normed),
      options,
      within(mode, "weights"),
    );
    const x = input.add(dropout(o_proj.forward(mixed), rate, within(mode, "attention")));
    const hidden = this.post_attention_layernorm.forward(x);
    const gated = silu(gate_proj.forward(hidden)).mul(up_proj.forward(hidden));
    return x.add(dropout(down_proj.forward(gated), rate, within(mode, "mlp")));
  }
}

/** The decoder of Llama 2 (Touvron et al., 2023). Its fields spell the names in Hugging Face's checkpoints. */
export class Llama {
  readonly embed_tokens: Embedding;
  readonly layers: Layer[];
  readonly norm: RmsNorm;
  readonly lm_head?: Linear;
  readonly repeat?: Repeat;
  readonly #config: Emu3Config;

  /** `period` is the tokens in a latent frame, for a model of video at one size. */
  constructor(config: Emu3Config, vocabularySize: number, key: Key, period?: number) {
    this.embed_tokens = new Embedding(vocabularySize, config.width, { init }, key.fold("embedding"));
    this.layers = Array.from({ length: config.layers }, (_, i) => new Layer(config, key.fold(i)));
    this.norm = new RmsNorm(config.width, config);
    if (!config.tied) this.lm_head = new Linear(config.width, vocabularySize, { bias: false, init }, key.fold("head"));
    if (config.repeat && period) this.repeat = new Repeat(config.width, period, key.fold("repeat"));
    this.#config = config;
  }

  /** int32 tokens [B, T] -> the logits of the token after each, [B, T, vocabulary]. It only builds graph. */
  forward(tokens: Tensor, layout: Layout = {}, mode?: Mode): Tensor {
    const { heads, keyHeads, rotaryBase, dropout: rate } = this.#config;
    const { places = arange(tokens.shape[1]).reshape([1, -1]), mask, caches, position } = layout;
    const rotation = Rotation.along([{ places, size: headWidthOf(this.#config) }], rotaryBase);
    const options = { heads, keyHeads, rotation, causal: true, mask, position, dropout: rate };
    const [{ repeat }, table] = [this, this.embed_tokens.weight];
    const earlier = layout.earlier ?? repeat?.earlier(tokens, full(tokens.shape, 0, "int32"));
    const embedded = this.embed_tokens.forward(tokens);
    const features = this.norm.forward(
      this.layers.reduce(
        (x, layer, i) => layer.forward(x, { ...options, cache: caches?.[i] }, within(mode, i)),
        repeat && earlier ? embedded.add(repeat.embed(earlier, table)) : embedded,
      ),
    );
    const logits = linear(features, this.lm_head?.weight ?? table);
    return repeat && earlier ? repeat.mix(logits, earlier, features) : logits;
  }

  createCaches(rows: number, capacity: number): KeyValueCache[] {
    const { heads, keyHeads } = this.#config;
    const size = { batch: [rows], heads, keyHeads, capacity, width: heads * headWidthOf(this.#config) };
    return this.layers.map(() => new KeyValueCache(size));
  }
}

import type { Extent } from "@reverie/contracts";
import { type Conv2d, crossEntropy, dropout, type Mode, within } from "@reverie/nn";
import { byCodebook, type CodeBatch, CodeEmbedding, type Domain, LaterCodebook, periodOf } from "@reverie/priors";
import { concat, full, type Key, relu, stack, type Tensor } from "@reverie/tensor";
import { type PixelCnnConfig, timingOf } from "./config.js";
import { History, NO_CODE, Repetition } from "./history.js";
import { type Conditions, GatedLayer, xavierConv } from "./layer.js";

/**
 * The gated PixelCNN (van den Oord et al., 2016) over each latent frame's codes in raster order.
 * Axes: B batch, t h w the latent grid, N = B·t frames, M codebooks, K codes, d channels.
 */
export class Network {
  readonly embedding: CodeEmbedding;
  readonly history?: History;
  readonly layers: readonly GatedLayer[];
  readonly output_conv: readonly [Conv2d, typeof relu, Conv2d];
  readonly later_codebooks: readonly LaterCodebook[];
  /** One for each codebook, where there is a history. */
  readonly repetitions: readonly Repetition[];
  /** The earlier latent frames that each frame sees. */
  readonly context: number;
  /** The codes of one training window. */
  readonly grid: Extent;
  readonly #dropout: number;

  constructor(config: PixelCnnConfig, domain: Domain, key: Key) {
    const { width, headWidth } = config;
    const { codebooks } = domain.codes;
    const period = periodOf(domain);
    const { context, frames } = timingOf(config, period);
    this.context = context;
    this.#dropout = config.dropout;
    this.grid = [frames, domain.codes.height, domain.codes.width];

    this.embedding = new CodeEmbedding(codebooks, width, key.fold("embedding"));
    this.history = context > 0 ? new History({ width, context, period }, key.fold("history")) : undefined;
    this.layers = Array.from({ length: config.layers }, (_, i) => {
      const kernel = i === 0 ? config.firstKernel : config.kernel;
      const options = { width, kernel, first: i === 0, classes: domain.classes.length, remembers: context > 0 };
      return new GatedLayer(options, key.fold("layers").fold(i));
    });
    this.output_conv = [
      xavierConv(width, headWidth, [1, 1], key.fold("hidden")),
      relu,
      xavierConv(headWidth, codebooks[0], [1, 1], key.fold("logits")),
    ];
    this.later_codebooks = codebooks.slice(1).map((size, m) => {
      return new LaterCodebook(codebooks[m], size, headWidth, key.fold("later_codebooks").fold(m));
    });
    this.repetitions =
      context > 0 ? codebooks.map((_, m) => new Repetition(headWidth, key.fold("repetitions").fold(m))) : [];
  }

  /** The logits [B, t, h, w, K] of each codebook, from the codes before each position. */
  forward({ codes, labels }: CodeBatch, mode?: Mode): Tensor[] {
    const [batch, t, h, w] = codes.shape;
    const embedded = dropout(this.embedding.forward(codes), this.#dropout, within(mode, "embedding"));
    const frames = embedded.rearrange("b t h w d -> (b t) d h w");
    const hints = this.vertical(frames, {
      labels: labels?.rearrange("b -> b 1").broadcastTo([batch, t]).reshape([-1]),
      memory: this.history?.forward(embedded, 0),
    });
    const known = byCodebook(codes.rearrange("b t h w m -> (b t) h w m"));
    const features = dropout(this.horizontal(frames, hints), this.#dropout, within(mode, "head"));
    const delayed = concat([full(codes.shape.with(1, 1), NO_CODE, "int32"), codes], 1).slice(1, 0, t);
    const { logits } = this.predict(features, delayed.rearrange("b t h w m -> (b t) h w m"), (_, m) => known[m]);
    return logits.map((flat) => flat.reshape([batch, t, h, w, -1]));
  }

  /** The negative log-probability of each code given those before it, in nats: [B, t, h, w, M]. */
  surprise(batch: CodeBatch, mode?: Mode): Tensor {
    const targets = byCodebook(batch.codes);
    return stack(
      this.forward(batch, mode).map((logits, m) => crossEntropy(logits, targets[m])),
      -1,
    );
  }

  /** Embedded codes [N, d, h, w] -> each layer's hint [N, 2d, h, w], in which a row depends only on those above it */
  vertical(frames: Tensor, conditions: Conditions): Tensor[] {
    let stream = frames;
    return this.layers.map((layer) => {
      const next = layer.vertical(stream, conditions);
      stream = next.stream;
      return next.hint;
    });
  }

  /** Embedded codes [N, d, rows, w] and those rows' hints -> features [N, d, rows, w] */
  horizontal(rows: Tensor, hints: readonly Tensor[]): Tensor {
    return this.layers.reduce((stream, layer, i) => layer.horizontal(stream, hints[i]), rows);
  }

  /**
   * Goes through the codebooks. `before` [N, rows, columns, M] are the previous frame's codes, and `choose` turns one
   * codebook's logits [N, rows, columns, K] into its codes.
   */
  predict(
    features: Tensor,
    before: Tensor,
    choose: (logits: Tensor, codebook: number) => Tensor,
  ): { logits: Tensor[]; chosen: Tensor[] } {
    const [widen, activate, classify] = this.output_conv;
    const hidden = activate(widen.forward(features));
    let head = {
      state: hidden.rearrange("n c h w -> n h w c"),
      logits: classify.forward(hidden).rearrange("n k h w -> n h w k"),
    };
    const [logits, chosen]: Tensor[][] = [[], []];
    for (const [m, previous] of byCodebook(before).entries()) {
      if (m > 0) head = this.later_codebooks[m - 1].forward(head.state, chosen[m - 1]);
      logits.push(this.repetitions.at(m)?.forward(head.logits, head.state, previous) ?? head.logits);
      chosen.push(choose(logits[m], m));
    }
    return { logits, chosen };
  }
}

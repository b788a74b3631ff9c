import { InputError } from "@reverie/base";
import { type Extent, latentGrid } from "@reverie/contracts";
import { crossEntropy, KeyValueCache, Linear, type Mode, normalInit, parameter, within, zeros } from "@reverie/nn";
import { byCodebook, type CodeBatch, CodeEmbedding, type Domain, LaterCodebook, type Prior } from "@reverie/priors";
import { arange, type BlockLayout, type Key, oneHot, type Parameter, stack, type Tensor, where } from "@reverie/tensor";
import { type VideoGptConfig, windowOf } from "../config.js";
import { Block, type Memory } from "./block.js";
import { Neighbours } from "./neighbours.js";
import { createNorm, type Norm } from "./norm.js";
import { cellsOf, PositionEncoding } from "./positions.js";
import { RESNET_STRIDE, ResNet } from "./resnet.js";
import { sparseLayout } from "./sparse.js";

/** A run of `count` positions from `start` on. The keys and values of earlier ones are in the caches. */
export interface Span {
  readonly start: Tensor;
  readonly count: number;
  readonly caches: readonly KeyValueCache[];
}

export interface Context {
  readonly labels?: Tensor;
  /** From `remember`. */
  readonly memories?: readonly Memory[];
  /** Default: the whole window. */
  readonly span?: Span;
}

function gridOf(config: VideoGptConfig, { codes, tokenizer, preprocessing }: Domain): Extent {
  const frames = windowOf(config, tokenizer);
  if (tokenizer && preprocessing) return latentGrid(tokenizer.spec, { frames, ...preprocessing.size });
  return [frames, codes.height, codes.width];
}

/**
 * VideoGPT's prior (Yan et al., 2021): a causal transformer over a window's codes in raster order.
 * Axes: B batch, L = t·h·w positions, n some of them, M codebooks, K codes, D channels.
 */
export class Transformer implements Prior {
  readonly embedding?: CodeEmbedding;
  readonly fc_in: Linear;
  readonly neighbours?: Neighbours;
  readonly resnet?: ResNet;
  readonly cond_pos_embd?: PositionEncoding;
  readonly attn_stack: {
    readonly right_shift: { readonly sos: Parameter };
    readonly pos_embd: PositionEncoding;
    readonly attn_nets: readonly Block[];
  };
  readonly norm: Norm;
  readonly fc_out: Linear;
  readonly later_codebooks: readonly LaterCodebook[];
  readonly config: VideoGptConfig;
  /** The codes of one window: [t, h, w]. */
  readonly grid: Extent;
  readonly codebooks: readonly number[];
  readonly classes: readonly string[];
  readonly #domain: Domain;
  readonly #vectorsOf: (codes: Tensor) => Tensor;
  readonly #blocks?: BlockLayout;

  constructor(config: VideoGptConfig, domain: Domain, key: Key) {
    const { hiddenDim: width, nCondFrames } = config;
    const { tokenizer, classes, preprocessing } = domain;
    const { codebooks } = domain.codes;
    const grid = gridOf(config, domain);
    const ownVectors = tokenizer?.spec.latentWidth ? tokenizer.vectors?.bind(tokenizer) : undefined;
    const vectorWidth = (ownVectors && tokenizer?.spec.latentWidth) ?? config.embeddingDim;
    if (ownVectors) {
      this.#vectorsOf = ownVectors;
    } else {
      const embedding = new CodeEmbedding(codebooks, vectorWidth, key.fold("embedding"));
      this.embedding = embedding;
      this.#vectorsOf = (codes) => embedding.forward(codes);
    }
    this.fc_in = new Linear(vectorWidth, width, { bias: false, init: normalInit(0.02) }, key.fold("fc_in"));
    if (config.neighbours.frames > 0) {
      this.neighbours = new Neighbours(config, grid, vectorWidth, codebooks, key.fold("neighbours"));
    }
    if (nCondFrames > 0) {
      if (!preprocessing)
        throw new InputError("nCondFrames: plain codes have no frames; set it to 0, or train on video");
      const { size } = preprocessing;
      const [h, w] = [size.height, size.width].map((side) => Math.ceil(side / RESNET_STRIDE));
      this.resnet = new ResNet(config.resnet, key.fold("resnet"));
      this.cond_pos_embd = new PositionEncoding(
        [nCondFrames, h, w],
        config.resnet.widths[3],
        key.fold("cond_pos_embd"),
      );
    }
    this.attn_stack = {
      right_shift: { sos: parameter([width], normalInit(0.02), key.fold("sos")) },
      pos_embd: new PositionEncoding(grid, width, key.fold("pos_embd")),
      attn_nets: Array.from({ length: config.layers }, (_, i) => new Block(config, classes.length, key.fold(i))),
    };
    this.norm = createNorm(width, classes.length, key.fold("norm"));
    this.fc_out = new Linear(width, codebooks[0], { bias: false, init: zeros }, key.fold("fc_out"));
    this.later_codebooks = codebooks
      .slice(1)
      .map((count, m) => new LaterCodebook(codebooks[m], count, width, key.fold("later_codebooks").fold(m)));
    this.config = config;
    this.grid = grid;
    this.codebooks = codebooks;
    this.classes = classes;
    this.#domain = domain;
    this.#blocks = config.attnType === "sparse" ? sparseLayout(grid, config.sparse) : undefined;
  }

  get domain(): Domain {
    return this.#domain;
  }

  get givenFrames(): number {
    return this.config.nCondFrames;
  }

  /** The negative log-probability of each code given those before it, in nats: [B, t, h, w, M]. */
  surprise(batch: CodeBatch, mode?: Mode): Tensor {
    const targets = byCodebook(batch.codes);
    const nats = this.forward(batch.codes, batch, mode).map((logits, m) => crossEntropy(logits, targets[m]));
    return stack(nats, -1);
  }

  /** codes [B, t, h, w, M] -> for each codebook, the logits [B, t, h, w, K] of each code given those before it */
  forward(window: Tensor, { labels, given }: Omit<CodeBatch, "codes"> = {}, mode?: Mode): Tensor[] {
    const codes = window.reshape([window.shape[0], cellsOf(this.grid), this.codebooks.length]);
    const features = this.features(codes, { labels, memories: given && this.remember(given) }, mode);
    const known = byCodebook(codes);
    const { logits } = this.predict(features, codes, arange(cellsOf(this.grid)), (_, m) => known[m]);
    return logits.map((flat) => flat.reshape([window.shape[0], ...this.grid, -1]));
  }

  /** @internal given [B, 3, nCondFrames, H, W] -> what each block's cross-attention reads */
  remember(given: Tensor): Memory[] {
    if (!this.resnet || !this.cond_pos_embd) return [];
    const encoded = this.resnet.forward(given).add(this.cond_pos_embd.forward());
    return this.attn_stack.attn_nets.flatMap((block) => block.enc_attn?.remember(encoded) ?? []);
  }

  /** @internal codes [B, L, M], positions [n] -> [B, n, D], from the codes before each position only */
  embed(codes: Tensor, positions: Tensor): Tensor {
    const previous = this.fc_in.forward(this.#vectorsOf(codes.take(positions.sub(1).maximum(0), 1)));
    const shifted = where(positions.eq(0).rearrange("n -> n 1"), this.attn_stack.right_shift.sos, previous);
    const x = shifted.add(this.attn_stack.pos_embd.forward(positions));
    return this.neighbours ? x.add(this.neighbours.forward(codes, positions, this.#vectorsOf)) : x;
  }

  /** @internal codes [B, L, M] -> [B, n, D] */
  features(codes: Tensor, { labels, memories, span }: Context, mode?: Mode): Tensor {
    const classes =
      labels && this.classes.length > 0 ? oneHot(labels.rearrange("b -> b 1"), this.classes.length) : undefined;
    const dropout = this.#blocks ? 0 : this.config.attnDropout;
    let x = this.embed(codes, span ? arange(span.count).add(span.start) : arange(cellsOf(this.grid)));
    for (const [i, block] of this.attn_stack.attn_nets.entries()) {
      const reach = { causal: true, blocks: this.#blocks, dropout, position: span?.start, cache: span?.caches[i] };
      x = block.forward(x, { reach, classes, memory: memories?.[i] }, within(mode, i));
    }
    return this.norm.forward(x, classes);
  }

  /** @internal Goes through the codebooks. `choose` turns one's logits [B, n, K] into its codes [B, n]. */
  predict(
    features: Tensor,
    codes: Tensor,
    positions: Tensor,
    choose: (logits: Tensor, codebook: number) => Tensor,
  ): { logits: Tensor[]; chosen: Tensor[] } {
    const boosts = this.neighbours?.boosts(features, codes, positions, this.codebooks);
    const logits: Tensor[] = [];
    const chosen: Tensor[] = [];
    let head = { state: features, logits: this.fc_out.forward(features) };
    for (const m of this.codebooks.keys()) {
      if (m > 0) head = this.later_codebooks[m - 1].forward(head.state, chosen[m - 1]);
      logits.push(boosts ? head.logits.add(boosts[m]) : head.logits);
      chosen.push(choose(logits[m], m));
    }
    return { logits, chosen };
  }

  /** @internal */
  createCaches(batch: number): KeyValueCache[] {
    const { hiddenDim, heads } = this.config;
    const size = { batch: [batch], heads, capacity: cellsOf(this.grid), width: hiddenDim - (hiddenDim % heads) };
    return this.attn_stack.attn_nets.map(() => new KeyValueCache(size));
  }
}

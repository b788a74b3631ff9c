import { attend, KeyValueCache, LayerNorm, Linear, normalInit, parameter, zeros } from "@reverie/nn";
import type { QuantizerSpec } from "@reverie/quantizers";
import { arange, concat, type Key, type Parameter, sigmoid, silu, stack, type Tensor } from "@reverie/tensor";
import type { PriorConfig } from "../config.js";

/** How sharply codes are chosen at first, in units of one over the mean square of their entries. */
const FIRST_SHARPNESS = 1 / 32;
/** Frames whose vectors the transformer is shown. */
const NEWEST = 3;
/** A floor for the mean square of the last frames. */
const QUIETEST = 1e-3;
/** The same for a resonator's energy, and for what is left of a vector. */
const FAINTEST = 1e-3;

/** Part of a window, on its way through the caches. */
export interface Span {
  /** int32 scalar */
  readonly start: Tensor;
  readonly count: number;
  readonly caches: readonly KeyValueCache[];
}

/** What the frames so far say of the next. */
export interface Expectation {
  /** [B, n, 1, D]: its likeliest vector. */
  readonly mean: Tensor;
  /** [B, n, 1, width] */
  readonly features: Tensor;
}

class Block {
  readonly norm1: LayerNorm;
  readonly qkv: Linear;
  readonly out: Linear;
  readonly norm2: LayerNorm;
  readonly up: Linear;
  readonly down: Linear;
  readonly #heads: number;

  constructor({ width, heads }: PriorConfig, key: Key) {
    this.norm1 = new LayerNorm(width);
    this.qkv = new Linear(width, 3 * width, {}, key.fold("qkv"));
    this.out = new Linear(width, width, { init: zeros }, key.fold("out"));
    this.norm2 = new LayerNorm(width);
    this.up = new Linear(width, 2 * width, {}, key.fold("up"));
    this.down = new Linear(2 * width, width, { init: zeros }, key.fold("down"));
    this.#heads = heads;
  }

  forward(input: Tensor, cache?: KeyValueCache, position?: Tensor): Tensor {
    const [q, k, v] = this.qkv.forward(this.norm1.forward(input)).split(3, -1);
    const x = input.add(this.out.forward(attend(q, k, v, { heads: this.#heads, causal: true, cache, position })));
    return x.add(this.down.forward(silu(this.up.forward(this.norm2.forward(x)))));
  }
}

/**
 * A transformer over the frames of a residual quantizer. It predicts the next frame's vector, and scores each
 * codebook's entries by how near they come to what the earlier codebooks have left of it. A held note is a linear
 * recurrence of vectors, so this learns in minutes what a table of codes would need hours of music for.
 */
export class Prior {
  readonly config: PriorConfig;
  readonly input: Linear;
  readonly positions: Parameter;
  readonly blocks: Block[];
  readonly norm: LayerNorm;
  /** The next vector is a mix of the last ones that the transformer chooses, a fixed map of them, and a correction. */
  readonly filter: Linear;
  /** Pairs of filters over the last frames, each of which can ring with one pitch, and how much each is heeded. */
  readonly resonators: Linear;
  readonly gates: Linear;
  readonly recurrence: Linear;
  readonly correction: Linear;
  readonly head: { readonly features: Linear; readonly gap: Linear; readonly books: Parameter; readonly out: Linear };
  /** [M, K] */
  readonly bias: Parameter;

  constructor(config: PriorConfig, { width: latentWidth, codebooks, size }: QuantizerSpec, key: Key) {
    const { width, taps, context, layers } = config;
    const [inner, newest] = [Math.ceil(width / 2), Math.min(taps, NEWEST) * latentWidth];
    this.config = config;
    this.input = new Linear(newest + taps * taps + width + 1, width, {}, key.fold("input"));
    this.positions = parameter([context, width], normalInit(0.1), key.fold("positions"));
    this.blocks = Array.from({ length: layers }, (_, layer) => new Block(config, key.fold(layer)));
    this.norm = new LayerNorm(width);
    this.filter = new Linear(width, taps, { init: zeros }, key.fold("filter"));
    this.resonators = new Linear(taps * latentWidth, 2 * width, { bias: false }, key.fold("resonators"));
    this.gates = new Linear(width, width, { init: zeros }, key.fold("gates"));
    this.recurrence = new Linear(newest + 2 * width, latentWidth, { init: zeros }, key.fold("recurrence"));
    this.correction = new Linear(width, latentWidth, { init: zeros }, key.fold("correction"));
    this.head = {
      features: new Linear(width, inner, {}, key.fold("features")),
      gap: new Linear(latentWidth + 1, inner, { bias: false }, key.fold("gap")),
      books: parameter([codebooks, inner], normalInit(0.5), key.fold("books")),
      out: new Linear(inner, latentWidth + 1, { init: zeros }, key.fold("out")),
    };
    this.bias = parameter([codebooks, size], zeros, key.fold("bias"));
  }

  createCaches(batch: number): KeyValueCache[] {
    const { heads, context: capacity, width } = this.config;
    return this.blocks.map(() => new KeyValueCache({ batch: [batch], heads, capacity, width }));
  }

  /** A window's codes [B, T, M] -> what is expected of each frame, or of those in the span, from the ones before it. */
  expect(codes: Tensor, entries: Tensor, span?: Span): Expectation {
    const { taps } = this.config;
    const count = span?.count ?? codes.shape[1];
    const positions = arange(count).add(span?.start ?? 0);
    const frames = arange(count + taps - 1)
      .add(span?.start ?? 0)
      .sub(taps);
    const isInside = frames.ge(0).cast("float32").reshape([-1, 1]);
    const vectors = chosenEntries(codes.take(frames.maximum(0), 1), entries)
      .sum(2)
      .mul(isInside);
    const history = stack(
      Array.from({ length: taps }, (_, tap) => vectors.slice(1, tap, tap + count)),
      2,
    ); // [B, n, taps, D]
    const loudness = history.square().mean([2, 3]).add(QUIETEST).sqrt().rearrange("b n -> b n 1");
    const shape = history.div(loudness.rearrange("b n 1 -> b n 1 1"));
    // How alike the last frames are to each other tells the pitches, whatever their phase and loudness.
    const likeness = shape.matmul(shape, { transposeB: true }).div(shape.shape[3]).rearrange("b n i j -> b n (i j)");
    const newest = shape.slice(2, -Math.min(taps, NEWEST)).rearrange("b n i d -> b n (i d)");
    const ringing = this.resonators
      .forward(shape.rearrange("b n i d -> b n (i d)"))
      .rearrange("b n (p r) -> b n p r", { p: 2 });
    const energies = ringing.square().sum(2).add(FAINTEST).log().div(4);
    const input = this.input
      .forward(concat([newest, likeness, energies, loudness.log()], 2))
      .add(this.positions.take(positions));
    const hidden = this.norm.forward(
      this.blocks.reduce((x, block, n) => block.forward(x, span?.caches[n], span?.start), input),
    );
    const filtered = this.filter.forward(hidden).rearrange("b n i -> b n i 1").mul(history).sum(2);
    const gates = sigmoid(this.gates.forward(hidden).add(energies.mul(4))).rearrange("b n r -> b n 1 r");
    const held = ringing.mul(gates).rearrange("b n p r -> b n (p r)");
    const mean = filtered.add(
      this.recurrence
        .forward(concat([newest, held], 2))
        .add(this.correction.forward(hidden))
        .mul(loudness),
    );
    return {
      mean: mean.rearrange("b n d -> b n 1 d"),
      features: this.head.features.forward(hidden).rearrange("b n h -> b n 1 h"),
    };
  }

  /** For the m codebooks from `first` on: the sums [B, n, m, D] of the entries before each -> logits [B, n, m, K] */
  logits({ mean, features }: Expectation, sums: Tensor, entries: Tensor, first = 0): Tensor {
    const [batch, , count, width] = sums.shape;
    const [own, books, bias] = [entries, this.head.books, this.bias].map((x) => x.slice(0, first, first + count));
    const gap = mean.sub(sums);
    const size = gap.square().mean(3, { keepDims: true }).add(FAINTEST).log();
    const [shift, sharpness] = this.head.out
      .forward(
        silu(
          this.head.gap
            .forward(concat([gap, size], 3))
            .add(features)
            .add(books),
        ),
      )
      .split([width, 1], 3);
    const squares = own.square().sum(2, { keepDims: true }); // [m, K, 1]
    const precision = sharpness
      .exp()
      .mul(FIRST_SHARPNESS * width)
      .div(squares.mean(1).add(1e-12));
    // −precision·‖target − entry‖²/2 + bias, less a constant, as one product.
    const left = concat([gap.add(shift).mul(precision), precision], 3).rearrange("b n m d -> m (b n) d");
    const scores = left.matmul(concat([own, squares.mul(-0.5)], 2), { transposeB: true });
    return scores.add(bias.rearrange("m k -> m 1 k")).rearrange("m (b n) k -> b n m k", { b: batch });
  }

  /** codes [B, T, M] -> the logits with which each is predicted [B, T, M, K], and the mean's squared error [B, T, 1] */
  forward(codes: Tensor, entries: Tensor): { logits: Tensor; error: Tensor } {
    const [chosen, expected] = [chosenEntries(codes, entries), this.expect(codes, entries)];
    const error = chosen.sum(2, { keepDims: true }).sub(expected.mean).square().mean(3);
    return { logits: this.logits(expected, chosen.cumsum(2).sub(chosen), entries), error };
  }
}

/** codes [..., M], entries [M, K, D] -> [..., M, D] */
function chosenEntries(codes: Tensor, entries: Tensor): Tensor {
  const [codebooks, size, width] = entries.shape;
  return entries.reshape([-1, width]).take(codes.add(arange(codebooks).mul(size)));
}

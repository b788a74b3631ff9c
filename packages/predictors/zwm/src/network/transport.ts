import { Linear, type Rotation, zeros } from "@reverie/nn";
import { attention, concat, full, type Key, relu, softmax, type Tensor, tanh } from "@reverie/tensor";
import { patchLength, type TransportConfig, type ZwmConfig } from "../config.js";
import { init, type Taps } from "./blocks.js";
import { MATCH_FEATURES, MATCH_HEADS, Matching } from "./matching.js";
import { inOrder, type MaskedPair, type Network } from "./network.js";
import { splat } from "./splat.js";
import { Transformer } from "./transformer.js";

const COLOUR_FEATURES = 12;
/** Keeps the exponentials, and their ratios, well within float32. */
const LARGEST_LOGIT = 8;
/** At first the regressed pixels weigh little beside the moved ones. */
const FILL_LOGIT = -2;

const weightOf = (logits: Tensor): Tensor => tanh(logits.div(LARGEST_LOGIT)).mul(LARGEST_LOGIT).exp();

/**
 * The rotary transformer, with the two skills built in that a small one takes longest to discover. Visible patches are
 * compared with the first frame, and the prediction is made of the first frame's pixels, moved (softmax splatting;
 * Niklaus and Liu, 2020). What moves together, what covers what and what fills a gap are left to learn.
 * Hidden patches need no slots: the first frame's slots stand in for them.
 */
export class TransportNetwork implements Network {
  readonly matching: Matching;
  readonly match_embedding: Linear;
  readonly transformer: Transformer;
  /** With which a patch of the first frame picks the visible patches that it moves with. */
  readonly leader: {
    readonly query: Linear;
    readonly key: Linear;
    readonly trust: Linear;
    readonly gain: Linear;
    readonly offset: Linear;
  };
  /** How strongly each pixel takes each of its patch's motions, by its place and by its colour. */
  readonly share: { readonly place: Linear; readonly taste: Linear; readonly colour: Linear };
  readonly patch_head: Linear;
  readonly fill_head: Linear;
  readonly #config: ZwmConfig;
  readonly #motions: number;

  constructor(config: ZwmConfig, { reach, motions }: TransportConfig, key: Key) {
    const { width, heads, patchSize } = config;
    const head = (name: string, outputs: number, first = init): Linear =>
      new Linear(width, outputs, { init: first }, key.fold(name));
    this.matching = new Matching(config, reach);
    this.match_embedding = new Linear(MATCH_FEATURES, width, { init, bias: false }, key.fold("match"));
    this.transformer = new Transformer(config, key.fold("transformer"));
    this.leader = {
      query: new Linear(width, (motions * width) / heads, {}, key.fold("query")),
      key: new Linear(width, (motions * width) / heads, { bias: false }, key.fold("key")),
      trust: head("trust", MATCH_HEADS),
      gain: head("gain", motions, zeros),
      offset: head("offset", 2 * motions, zeros),
    };
    this.share = {
      place: head("place", motions * patchSize ** 2),
      taste: head("taste", motions * COLOUR_FEATURES),
      colour: new Linear(3, COLOUR_FEATURES, {}, key.fold("colour")),
    };
    this.patch_head = head("patch", patchLength(config));
    this.fill_head = head("fill", patchSize ** 2);
    this.#config = config;
    this.#motions = motions;
  }

  predict(pair: MaskedPair, taps?: Taps): Tensor {
    const { first, shown, visible } = pair;
    const [batch, count] = first.shape;
    const matches = this.matching.forward(pair);
    const positions = concat([inOrder(batch, count), visible.add(count)], 1);
    const tokens = this.transformer
      .embed(concat([first, shown], 1), positions, positions.div(count))
      .add(this.match_embedding.forward(matches.features).pad(1, count, 0));
    // The matches tell how far things have come, so the gap is left out, and users need not know it.
    const rotation = this.transformer.rotation(positions, 1);
    const [early, late] = this.transformer.forward(tokens, rotation, taps).split([count, shown.shape[1]], 1);
    return this.#paint(first, early, this.#shifts(early, late, matches.shifts, rotation));
  }

  look(frame: Tensor, taps: Taps): void {
    const [batch, count] = frame.shape;
    const positions = inOrder(batch, count);
    const tokens = this.transformer.embed(frame, positions, full([batch, count], 0, "int32"));
    this.transformer.forward(tokens, this.transformer.rotation(positions, 1), taps);
  }

  /** early [B, N, D], late [B, V, D], matched [B, V, heads, 2] -> [2, B, K, N] */
  #shifts(early: Tensor, late: Tensor, matched: Tensor, rotation: Rotation): Tensor {
    const { query, key, trust, gain, offset } = this.leader;
    const count = early.shape[1];
    const byMotion = (x: Tensor): Tensor => x.rearrange("b t (k d) -> b k t d", { k: this.#motions });
    const trusted = softmax(trust.forward(late)).rearrange("b v h -> b v 1 h").matmul(matched);
    const followed = attention(
      rotation.slice(0, count).apply(byMotion(query.forward(early))),
      rotation.slice(count).apply(byMotion(key.forward(late))),
      trusted.rearrange("b v 1 d -> b 1 v d").broadcastTo([late.shape[0], this.#motions, late.shape[1], 2]),
    );
    // The gain lets a near thing of which nothing is visible take its parallax from the background.
    const scaled = followed.mul(byMotion(gain.forward(early)).add(1));
    return scaled.add(byMotion(offset.forward(early))).rearrange("b k n d -> d b k n");
  }

  /** Each pixel is the weighted mean of those that land on it and of a regressed one. -> [B, N, P] */
  #paint(first: Tensor, early: Tensor, shifts: Tensor): Tensor {
    const { place, taste, colour } = this.share;
    const [k, y] = [this.#motions, this.#config.patchSize];
    const byMotion = (x: Tensor): Tensor => x.rearrange("b n (k f) -> b n k f", { k });
    const colours = relu(colour.forward(first.rearrange("b n (q c) -> b n q c", { c: 3 })));
    const logits = byMotion(taste.forward(early))
      .matmul(colours, { transposeB: true })
      .add(byMotion(place.forward(early)));

    // Patches go last, so that broadcasts run over long rows.
    const planes = (x: Tensor, c: number): Tensor => x.rearrange("b n (y x c) -> c y x b n", { y, c });
    const weights = weightOf(logits.rearrange("b n k (y x) -> 1 y x b k n", { y }));
    const pixels = planes(first, 3).rearrange("c y x b n -> c y x b 1 n");
    const [moved, total] = splat(concat([pixels.mul(weights), weights], 0), shifts, this.#config).split([3, 1], 0);
    const fill = weightOf(planes(this.fill_head.forward(early), 1).add(FILL_LOGIT));
    const regressed = planes(this.patch_head.forward(early), 3);
    return moved.add(regressed.mul(fill)).div(total.add(fill)).rearrange("c y x b n -> b n (y x c)");
  }
}

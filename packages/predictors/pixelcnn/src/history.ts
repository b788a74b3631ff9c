import { type Conv2d, Embedding, Linear, zeros } from "@reverie/nn";
import { arange, concat, type Key, oneHot, relu, sigmoid, softmax, type Tensor } from "@reverie/tensor";
import { xavierConv } from "./layer.js";

/** Keeps the logarithm of a probability finite. */
const LEAST_PROBABILITY = 1e-20;
/** Stands for the codes before a video's first frame. */
export const NO_CODE = -1;

export interface HistoryOptions {
  readonly width: number;
  /** The earlier latent frames that each frame sees. */
  readonly context: number;
  /** The latent frames in one of the tokenizer's windows. Codes mean different things at each place in it. */
  readonly period: number;
}

/** Sums up the frames before each frame. They are known whole, so nothing here is masked. */
export class History {
  readonly input: Conv2d;
  readonly phase: Embedding;
  readonly output: Conv2d;
  readonly #options: HistoryOptions;

  constructor(options: HistoryOptions, key: Key) {
    const { width, context, period } = options;
    this.input = xavierConv(context * width, width, [3, 3], key.fold("input"));
    this.phase = new Embedding(period, width, {}, key.fold("phase"));
    this.output = xavierConv(width, width, [3, 3], key.fold("output"));
    this.#options = options;
  }

  /** Embedded codes [B, t, h, w, d], of which the first is frame `start` of its video -> [B·t, d, h, w] */
  forward(embedded: Tensor, start: Tensor | number): Tensor {
    const { context, period } = this.#options;
    const [batch, frames] = embedded.shape;
    const delayed = Array.from({ length: context }, (_, i) => embedded.pad(1, i + 1, 0).slice(1, 0, frames));
    const phases = arange(frames).add(start).mod(period).broadcastTo([batch, frames]);
    const hidden = this.input
      .forward(concat(delayed, -1).rearrange("b t h w d -> (b t) d h w"))
      .add(this.phase.forward(phases).rearrange("b t d -> (b t) d 1 1"));
    // The previous frame's own code is the best guess there is, so it also takes the shortest way.
    return this.output.forward(relu(hidden)).add(delayed[0].rearrange("b t h w d -> (b t) d h w"));
  }
}

/** Mixes a prediction with repeating the previous frame's code, which holds even for things never seen in training. */
export class Repetition {
  readonly fc_out: Linear;

  constructor(width: number, key: Key) {
    this.fc_out = new Linear(width, 1, { init: zeros }, key);
  }

  /** logits [..., K], the state [..., D] that gave them, and the previous frame's codes [...] -> logits [..., K] */
  forward(logits: Tensor, state: Tensor, previous: Tensor): Tensor {
    const same = oneHot(previous, logits.shape[logits.rank - 1]);
    const repeated = same.mul(sigmoid(this.fc_out.forward(state)));
    const rest = repeated.sum(-1, { keepDims: true }).neg().add(1);
    return softmax(logits).mul(rest).add(repeated).add(LEAST_PROBABILITY).log();
  }
}

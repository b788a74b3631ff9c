import { Linear, normalInit, zeros } from "@reverie/nn";
import { type Key, logSoftmax, oneHot, softplus, type Tensor, where } from "@reverie/tensor";

/**
 * Not in the paper. Attention takes long to learn that most of a frame is as it was, and never learns it for codes
 * that training seldom shows. So the decoder is given the token one frame before the next, and may repeat it.
 */
export class Repeat {
  readonly input: Linear;
  readonly gain: Linear;
  /** Tokens in a latent frame, with its marks. */
  readonly period: number;

  constructor(width: number, period: number, key: Key) {
    this.input = new Linear(width, width, { bias: false, init: normalInit(width ** -0.5) }, key.fold("input"));
    this.gain = new Linear(width, 1, { init: zeros }, key.fold("gain"));
    this.period = period;
  }

  /** tokens and the numbers of their sequences, int32 [B, T] -> the token one frame before each one's next, or −1 */
  earlier(tokens: Tensor, sequences: Tensor): Tensor {
    const shifted = (x: Tensor): Tensor =>
      x
        .add(1)
        .pad(1, this.period - 1, 0)
        .slice(1, 0, x.shape[1])
        .sub(1);
    return where(shifted(sequences).eq(sequences), shifted(tokens), -1);
  }

  /** earlier [B, T], and the decoder's table of tokens [V, D] -> [B, T, D], to add to the input */
  embed(earlier: Tensor, table: Tensor): Tensor {
    const isThere = earlier.ge(0).cast("float32").rearrange("b t -> b t 1");
    return this.input.forward(table.take(earlier.maximum(0)).mul(isThere));
  }

  /**
   * Mixes the earlier token in at learned odds, however unlikely the logits make it.
   * logits [B, T, V], earlier [B, T], features [B, T, D] -> logits [B, T, V]
   */
  mix(logits: Tensor, earlier: Tensor, features: Tensor): Tensor {
    const own = logSoftmax(logits).takeAlong(earlier.maximum(0).rearrange("b t -> b t 1"), 2);
    const lift = this.gain.forward(features).sub(own);
    return logits.add(oneHot(earlier, logits.shape[2]).mul(softplus(lift)));
  }
}

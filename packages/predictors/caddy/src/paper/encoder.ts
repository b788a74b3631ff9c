import type { Mode } from "@reverie/nn";
import { type Key, sigmoid, type Tensor } from "@reverie/tensor";
import type { PaperConfig } from "../config.js";
import { Plain, Residual } from "./blocks.js";

export class Encoder extends Plain {
  readonly residuals: Residual[];

  constructor({ stack, encoder: [half, quarter, eighth] }: PaperConfig, key: Key) {
    super(3 * stack, half, 2, key.fold("stem"));
    this.residuals = [
      [half, half, 1],
      [half, quarter, 2],
      [quarter, quarter, 1],
      [quarter, eighth, 2],
      [eighth, eighth, 1],
      [eighth, eighth + 1, 1],
    ].map(([inputs, outputs, shrink], i) => new Residual(inputs, outputs, shrink, key.fold(i)));
  }

  /** observations [N, 3S, H, W] -> [N, C + 1, H/8, W/8], for `stateOf` and `attentionOf` */
  override forward(observations: Tensor, mode?: Mode): Tensor {
    return this.residuals.reduce((x, block) => block.forward(x, mode), super.forward(observations, mode));
  }
}

export const stateOf = (encoded: Tensor): Tensor => encoded.slice(-3, 0, -1);
export const attentionOf = (encoded: Tensor): Tensor => sigmoid(encoded.slice(-3, -1));

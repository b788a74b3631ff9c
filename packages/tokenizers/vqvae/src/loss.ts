import { type Mode, mse } from "@reverie/nn";
import type { Statistics } from "@reverie/quantizers";
import type { Key, Tensor } from "@reverie/tensor";
import type { VqVae } from "./vqvae.js";

export interface VqVaeLoss {
  readonly loss: Tensor;
  readonly metrics: Readonly<Record<"reconstruction" | "quantization" | "usage" | "perplexity", Tensor>>;
  /** For the quantizer's `update`. */
  readonly statistics: Statistics;
}

/** van den Oord et al. (2017): the error of the reconstruction, plus what keeps latents and codebook together. */
export function vqVaeLoss({ network, config }: VqVae, video: Tensor, key?: Key, mode?: Mode): VqVaeLoss {
  const { vectors, loss: quantization, metrics, statistics } = network.quantize(network.encode(video, mode), key);
  const reconstruction = mse(network.decode(vectors, mode), video).div(config.variance);
  return { loss: reconstruction.add(quantization), metrics: { reconstruction, quantization, ...metrics }, statistics };
}

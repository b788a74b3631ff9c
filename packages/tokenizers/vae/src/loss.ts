import { type Mode, mse } from "@reverie/nn";
import { type Key, normal, type Tensor } from "@reverie/tensor";
import type { Vae } from "./vae.js";

export interface VaeLoss {
  readonly loss: Tensor;
  /** The squared error is of pixels in [0, 1]. The divergence, in nats a latent, is a VAE's alone. */
  readonly metrics: { readonly reconstruction: Tensor; readonly divergence?: Tensor };
  /** What the decoder was given, [N, D, h, w]. */
  readonly latents: Tensor;
}

/** Adds Gaussian noise to pixels in [-1, 1]. The deviation is a share of the way from black to white. */
export function addNoise(pixels: Tensor, deviation: number, key: Key): Tensor {
  return deviation > 0 ? pixels.add(normal(key, pixels.shape).mul(2 * deviation)).clamp(-1, 1) : pixels;
}

/**
 * The error of rebuilding clean images [N, 3, H, W] from noisy ones (Vincent et al., 2008). A VAE adds the divergence
 * of its latents from N(0, I) (Kingma and Welling, 2014).
 */
export function vaeLoss({ network, config }: Vae, images: Tensor, key: Key, mode?: Mode): VaeLoss {
  const { mean, logVariance } = network.encode(addNoise(images, config.noise, key.fold("noise")), mode);
  const latents = logVariance
    ? mean.add(
        logVariance
          .div(2)
          .exp()
          .mul(normal(key.fold("latent"), mean.shape)),
      )
    : mean;
  const reconstruction = mse(network.decode(latents, mode), images).div(4);
  if (!logVariance) return { loss: reconstruction, metrics: { reconstruction }, latents };

  const divergence = mean.square().add(logVariance.exp()).sub(1).sub(logVariance).sum(1).mean().div(2);
  const loss = reconstruction.mul(config.reconstructionWeight).add(divergence);
  return { loss, metrics: { reconstruction, divergence }, latents };
}

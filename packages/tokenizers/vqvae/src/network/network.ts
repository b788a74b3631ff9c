import type { Mode } from "@reverie/nn";
import type { Quantized, Quantizer } from "@reverie/quantizers";
import type { Key, Tensor } from "@reverie/tensor";

/** The graph of a VQ-VAE. Its fields spell the names in its original's checkpoints. */
export abstract class Network {
  abstract get quantizer(): Quantizer;
  /** video [B, 3, T, H, W] in [-1, 1] -> latents [B, D, t, h, w] */
  abstract encode(video: Tensor, mode?: Mode): Tensor;
  /** latents [B, D, t, h, w] -> video [B, 3, T, H, W] */
  abstract decode(latents: Tensor, mode?: Mode): Tensor;

  /** latents [B, D, t, h, w] -> vectors of that shape, and codes [B, t, h, w, M]. A key makes it a training pass. */
  quantize(latents: Tensor, key?: Key): Quantized {
    const quantized = this.quantizer.quantize(latents.rearrange("b d t h w -> b t h w d"), key);
    return { ...quantized, vectors: quantized.vectors.rearrange("b t h w d -> b d t h w") };
  }

  /** codes [B, t, h, w, M] -> latents [B, D, t, h, w] */
  lookUp(codes: Tensor): Tensor {
    return this.quantizer.decode(codes).rearrange("b t h w d -> b d t h w");
  }
}

import type { Tensor } from "@reverie/tensor";

/** Applies a function of images [N, C, H, W] to each frame of [B, C, T, H, W]. */
export function perFrame(video: Tensor, apply: (images: Tensor) => Tensor): Tensor {
  const images = apply(video.rearrange("b c t h w -> (b t) c h w"));
  return images.rearrange("(b t) c h w -> b c t h w", { b: video.shape[0] });
}

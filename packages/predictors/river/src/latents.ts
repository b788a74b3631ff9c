import { decodeVideoLatents, encodeVideoLatents, type LatentTokenizer } from "@reverie/contracts";
import { type Tensor, tensor, Variable } from "@reverie/tensor";

/** Frame `times[b]` of each clip, cut on the host to spare a graph. [B, C, T, H, W] -> [B, C, H, W] */
export async function pickFrames(video: Tensor, times: number | readonly number[]): Promise<Tensor> {
  const [batch, channels, frames, height, width] = video.shape;
  const [all, size] = [await video.floats(), height * width];
  const values = new Float32Array(batch * channels * size);
  for (let plane = 0; plane < batch * channels; plane++) {
    const start = (plane * frames + (typeof times === "number" ? times : times[Math.floor(plane / channels)])) * size;
    values.set(all.subarray(start, start + size), plane * size);
  }
  return tensor(values, [batch, channels, height, width]);
}

/** [B, C, H, W] -> [B, C, frames, H, W] */
export function still(images: Tensor, frames = 1): Tensor {
  const clip = images.reshape(images.shape.toSpliced(2, 0, 1));
  return frames === 1 ? clip : clip.broadcastTo(clip.shape.with(2, frames));
}

// A tokenizer of clips sees each frame as a still clip of its own, so that no latent tells of the future.

/** [B, 3, H, W] -> [B, S, h, w] */
export async function encodeFrames(tokenizer: LatentTokenizer, images: Tensor): Promise<Tensor> {
  const { window } = tokenizer.spec;
  return pickFrames(await encodeVideoLatents(tokenizer, still(images, window)), window >> 1);
}

/** [B, S, h, w] -> [B, 3, H, W] */
export async function decodeFrames(tokenizer: LatentTokenizer, latents: Tensor): Promise<Tensor> {
  const { window } = tokenizer.spec;
  return pickFrames(await decodeVideoLatents(tokenizer, still(latents, window)), window >> 1);
}

/** Tokenizers differ in the scale of their latents, while the path's noise has only one. */
export class LatentScale {
  /** [S, h, w] */
  readonly mean: Variable;
  /** [S, 1, 1] */
  readonly deviation: Variable;

  constructor(shape: readonly number[]) {
    this.mean = new Variable(shape);
    this.deviation = new Variable([shape[0], 1, 1], { initial: 1 });
  }

  /** latents [N, S, h, w] */
  async fit(latents: Tensor): Promise<void> {
    const mean = latents.mean(0);
    const deviation = latents.sub(mean).square().mean([0, 2, 3]).sqrt();
    this.mean.load(await mean.floats());
    // A channel that the tokenizer hardly uses must not be blown up into noise.
    this.deviation.load(await deviation.maximum(deviation.max().mul(0.25)).maximum(1e-6).floats());
  }

  apply(latents: Tensor): Tensor {
    return latents.sub(this.mean).div(this.deviation);
  }

  undo(latents: Tensor): Tensor {
    return latents.mul(this.deviation).add(this.mean);
  }
}

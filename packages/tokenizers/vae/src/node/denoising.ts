import type { TaskOptions } from "@reverie/base";
import type { Dataset, Split } from "@reverie/datasets";
import { mse } from "@reverie/nn";
import { compile, type Key, randomKey, type Tensor } from "@reverie/tensor";
import { extendEdges } from "../denoise.js";
import { addNoise } from "../loss.js";
import type { Vae } from "../vae.js";

const BATCH_PIXELS = 2 ** 17;

export interface DenoisingOptions extends TaskOptions {
  /** Default "test". */
  readonly split?: Split;
  /** At most this many frames, spread evenly. Default 2048. */
  readonly limit?: number;
}

/** PSNR against the clean frames, in dB of the mean squared error over all of them. */
export interface DenoisingScores {
  /** The deviation of the noise that was added: that of training. */
  readonly noise: number;
  readonly psnr: number;
  /** The noisy frames as they are, and after a 3×3 Gaussian blur. */
  readonly baselines: { readonly noisy: number; readonly blurred: number };
}

function blur(video: Tensor): Tensor {
  return [3, 4].reduce((x, axis) => {
    const extended = extendEdges(x, axis, 1, 1);
    return extended.slice(axis, 0, -2).add(x.mul(2)).add(extended.slice(axis, 2)).div(4);
  }, video);
}

/** Adds noise to a split's frames, the same every time, and scores how well the model takes it out. */
export async function evaluateDenoising(
  vae: Vae,
  dataset: Dataset,
  { split = "test", limit = 2048, signal, onProgress }: DenoisingOptions = {},
): Promise<DenoisingScores> {
  const { noise } = vae.config;
  const spoil = compile((clean: Tensor, key: Key) => addNoise(clean, noise, key));
  const errors = compile((clean: Tensor, noisy: Tensor, denoised: Tensor) =>
    [denoised, noisy, blur(noisy)].map((shown) => mse(shown, clean)),
  );
  const batchSize = Math.ceil(BATCH_PIXELS / (dataset.width * dataset.height));
  const sums = [0, 0, 0];
  let done = 0;
  try {
    for await (const { video } of dataset.windows(split, { frames: 1, batchSize, limit })) {
      signal?.throwIfAborted();
      const noisy = await spoil(video, randomKey(0).fold("denoising").fold(done));
      const found = await errors(video, noisy, await vae.decodeLatents(await vae.encodeLatents(noisy)));
      for (const [i, error] of found.entries()) sums[i] += video.shape[0] * (await error.item());
      done += video.shape[0];
      onProgress?.({ task: "denoising", done });
    }
  } finally {
    await spoil.dispose();
    await errors.dispose();
  }
  // Pixels span 2, from -1 to 1.
  const [psnr, noisy, blurred] = sums.map((sum) => 10 * Math.log10((4 * done) / sum));
  return { noise, psnr, baselines: { noisy, blurred } };
}

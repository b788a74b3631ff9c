import { type Runs, reconstructStream } from "@reverie/contracts";
import { arange, compile, Tensor } from "@reverie/tensor";
import type { Vae } from "./vae.js";

/** Repeats the edge of an axis, `before` and `after` times. */
export function extendEdges(x: Tensor, axis: number, before: number, after: number): Tensor {
  const length = x.shape[axis];
  return x.take(
    arange(before + length + after)
      .sub(before)
      .clamp(0, length - 1),
    axis,
  );
}

/**
 * Video [B, 3, T, H, W] of any size, in runs, without what the latents cannot hold. Train with `noise` for that to be
 * the noise.
 */
export async function* denoise(vae: Vae, video: Runs): AsyncGenerator<Tensor> {
  const [, down, across] = vae.spec.stride;
  const shortfall = (length: number, step: number): number => (step - (length % step)) % step;
  const fill = compile((run: Tensor) => {
    const tall = extendEdges(run, 3, 0, shortfall(run.shape[3], down));
    return extendEdges(tall, 4, 0, shortfall(run.shape[4], across));
  });
  const trim = compile((run: Tensor, height: number, width: number) => run.slice(3, 0, height).slice(4, 0, width));
  try {
    for await (const run of video instanceof Tensor ? [video] : video) {
      for await (const cleaned of reconstructStream(vae, await fill(run))) {
        yield await trim(cleaned, run.shape[3], run.shape[4]);
      }
    }
  } finally {
    await fill.dispose();
    await trim.dispose();
  }
}

import { InputError } from "@reverie/base";
import { requireCodeRange } from "@reverie/contracts";
import { concat, type Tensor } from "@reverie/tensor";
import type { Transformer } from "./network/transformer.js";
import { type GenerateOptions, labelsFor, repeated, requireFrameCount } from "./options.js";
import type { Sampler } from "./sampler.js";
import type { Sliding } from "./windows.js";

export interface SampleOptions extends GenerateOptions {
  /** Codes [B, n, h, w, M] to continue. */
  readonly prefix?: Tensor;
  /** Latent frames to add. Default: the rest of the window, or one more if the prefix fills it. */
  readonly frames?: number;
  /** [B, 3, nCondFrames, H, W], for a prior conditioned on frames. */
  readonly given?: Tensor;
}

/** Adds the `index`th of `total` new latent frames to the sampler's window. */
export function drawFrame(sampler: Sampler, index: number, total: number, options: GenerateOptions): Promise<void> {
  const { key, signal, onProgress } = options;
  signal?.throwIfAborted();
  return sampler.drawFrame(key.fold("codes").fold(index), (done, cells) => {
    signal?.throwIfAborted();
    onProgress?.({ task: "sampling", done: index * cells + done, total: total < Infinity ? total * cells : undefined });
  });
}

async function requirePrefix({ grid: [, h, w], codebooks }: Transformer, prefix: Tensor): Promise<void> {
  const cell = [h, w, codebooks.length].join(", ");
  if (prefix.dtype !== "int32" || prefix.shape.slice(2).join(", ") !== cell) {
    const found = `${prefix.dtype} [${prefix.shape.join(", ")}]`;
    throw new InputError(
      `prefix: expected int32 codes [batch, frames, ${cell}], got ${found}; encode video of the model's size`,
    );
  }
  requireCodeRange(await prefix.ints(), codebooks, "prefix");
}

/** The prefix and the new codes after it, [B·count, n + frames, h, w, M]. */
export async function sampleCodes(
  model: Transformer,
  sampler: Sampler,
  sliding: Sliding,
  options: SampleOptions,
): Promise<Tensor> {
  const [t] = model.grid;
  const known = options.prefix?.shape[1] ?? 0;
  const { count, given, frames = known < t ? t - known : sliding.advance } = options;
  requireFrameCount(frames);
  if (frames === Infinity)
    throw new InputError("frames: sample returns all its codes at once; use rollout for an endless video");
  if (model.config.nCondFrames > 0 && !(given && known + frames <= t)) {
    throw new InputError(
      `the prior is conditioned on frames; pass them as given and stay within ${t} latent frames, or use rollout`,
    );
  }
  if (options.prefix) await requirePrefix(model, options.prefix);

  const prefix = options.prefix && repeated(options.prefix, count);
  const dropped = Math.max(0, Math.ceil((known - t + 1) / sliding.advance)) * sliding.advance;
  await sampler.begin(
    dropped < known ? prefix?.slice(1, dropped) : undefined,
    labelsFor(model, sampler.settings.batch, options),
  );
  if (given) await sampler.show(repeated(given, count));
  const parts = prefix ? [prefix] : [];
  for (let index = 0; index < frames; index++) {
    if (sampler.length === t) sampler.slide(sliding.advance);
    await drawFrame(sampler, index, frames, options);
    parts.push(sampler.newest(1));
  }
  return concat(parts, 1);
}

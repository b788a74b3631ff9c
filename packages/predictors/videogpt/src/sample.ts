import { InputError, parseSettings } from "@reverie/base";
import {
  type DrawRequest,
  drawSettings,
  labelsFor,
  repeated,
  requireFiniteFrames,
  requirePrefix,
  requireVideo,
} from "@reverie/priors";
import { concat, type Precision, type Tensor } from "@reverie/tensor";
import { z } from "zod";
import type { Transformer } from "./network/transformer.js";
import type { Sampler, SamplerSettings } from "./sampler.js";
import { slidingOf } from "./windows.js";

export interface GenerateOptions extends DrawRequest {
  readonly precision?: Precision;
}

export interface Opening {
  /** Codes [B, n, h, w, M] to continue. */
  readonly prefix?: Tensor;
  /** [B, 3, nCondFrames, H, W], for a prior conditioned on frames. */
  readonly given?: Tensor;
}

export interface SampleOptions extends GenerateOptions, Opening {
  /** Latent frames to add. Default: the rest of the window, or one more if the prefix fills it. */
  readonly frames?: number;
}

const Precise = z.object({ precision: z.enum(["float32", "int8"]).default("float32") });

export function samplerSettings(model: Transformer, openings: number, options: GenerateOptions): SamplerSettings {
  const { count, ...draw } = drawSettings(options, model.config.sampling);
  return { ...draw, ...parseSettings(Precise, options, ""), batch: openings * count };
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

/** The prefix and the new codes after it, [B·count, n + frames, h, w, M]. */
export async function sampleCodes(model: Transformer, sampler: Sampler, options: SampleOptions): Promise<Tensor> {
  const [t] = model.grid;
  const sliding = slidingOf(model);
  const known = options.prefix?.shape[1] ?? 0;
  const { count, given, frames = known < t ? t - known : sliding.advance } = options;
  requireFiniteFrames(frames);
  if (model.config.nCondFrames > 0 && !(given && known + frames <= t)) {
    throw new InputError(
      `the prior is conditioned on frames, so its codes need an opening and end at ${t} latent frames; ask for fewer, or for video`,
    );
  }
  if (given) requireVideo(model.domain, "given", given);
  const expected = [options.prefix?.shape[0] ?? given?.shape[0], 3, model.config.nCondFrames];
  if (given && expected.some((length, axis) => length !== given.shape[axis])) {
    throw new InputError(
      `given: expected shape [${expected.join(", ")}, height, width], got [${given.shape.join(", ")}]`,
    );
  }
  if (options.prefix) await requirePrefix(model.domain, options.prefix);

  const prefix = options.prefix && repeated(options.prefix, count);
  const dropped = Math.max(0, Math.ceil((known - t + 1) / sliding.advance)) * sliding.advance;
  await sampler.begin(
    dropped < known ? prefix?.slice(1, dropped) : undefined,
    labelsFor(model.domain, sampler.settings.batch, options),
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

import { InputError } from "@reverie/base";
import { type DiscreteTokenizer, decodeVideo, encodeVideo, type RolloutOptions } from "@reverie/contracts";
import { labelsFor, repeated, requireFrameCount } from "@reverie/priors";
import { compile, concat, type Tensor, tensor } from "@reverie/tensor";
import type { Transformer } from "./network/transformer.js";
import { drawFrame, type GenerateOptions, type Opening } from "./sample.js";
import type { Sampler } from "./sampler.js";
import { framesToDraw, slidingOf } from "./windows.js";

export interface VideoGptRolloutOptions extends RolloutOptions, GenerateOptions {}

/** Frames `start` to `end` − 1 of runs [B, 3, n, H, W] that follow each other. */
function framesOf(runs: readonly Tensor[], start: number, end?: number): Tensor {
  return concat(runs, 2).slice(2, start, end);
}

/** The last of the opening frames, as many as the window can start with; nothing if it can start with none. */
function usablePart(model: Transformer, { spec }: DiscreteTokenizer, opening?: Tensor): Tensor | undefined {
  const { nCondFrames } = model.config;
  const { unit, context } = slidingOf(model);
  const length = opening?.shape[2] ?? 0;
  if (length < nCondFrames) {
    throw new InputError(
      `the prior is conditioned on ${nCondFrames} opening frames but got ${length}; give a video to continue`,
    );
  }
  const used = Math.min(length, Math.max(nCondFrames, context * spec.stride[0]));
  if (!opening || used === 0) return undefined;
  if (nCondFrames > 0) return opening.slice(2, -used);
  // Only whole units have codes. An opening shorter than one holds its first frame still to fill it.
  const step = unit * spec.stride[0];
  if (used >= step) return opening.slice(2, -(used - (used % step)));
  return concat([...new Array<Tensor>(step - used).fill(opening.slice(2, 0, 1)), opening], 2);
}

/** The codes of the whole units of `opening`. The tokenizer sees no other frame, so they cannot carry a later one. */
async function prefixOf(
  model: Transformer,
  tokenizer: DiscreteTokenizer,
  opening: Tensor,
): Promise<Tensor | undefined> {
  const { unit } = slidingOf(model);
  const frames = Math.floor(opening.shape[2] / tokenizer.spec.stride[0] / unit) * unit;
  return frames > 0 ? (await encodeVideo(tokenizer, opening)).slice(1, 0, frames) : undefined;
}

/** What `sample` needs to continue `opening` as a rollout does. */
export async function encodeOpening(
  model: Transformer,
  tokenizer: DiscreteTokenizer,
  opening: Tensor,
): Promise<Opening> {
  const { nCondFrames } = model.config;
  const usable = usablePart(model, tokenizer, opening);
  const prefix = usable && (await prefixOf(model, tokenizer, usable));
  return { prefix, given: nCondFrames > 0 ? usable?.slice(2, 0, nCondFrames) : undefined };
}

/** Streams the frames that follow `opening`, in runs [B·count, 3, n, H, W]. It holds one window, whatever the length. */
export async function* rollOut(
  model: Transformer,
  tokenizer: DiscreteTokenizer,
  sampler: Sampler,
  opening: Tensor | undefined,
  options: VideoGptRolloutOptions,
): AsyncGenerator<Tensor> {
  const { frames, count } = options;
  const { nCondFrames } = model.config;
  const [t] = model.grid;
  const [stride] = tokenizer.spec.stride;
  const sliding = slidingOf(model);
  const { decoded, advance, context } = sliding;
  requireFrameCount(frames);
  const labels = labelsFor(model.domain, sampler.settings.batch, options);
  const usable = usablePart(model, tokenizer, opening);
  /** How many of the window's frames the caller has. */
  let shown = usable?.shape[2] ?? 0;
  if (nCondFrames > context * stride && shown + frames > t * stride) {
    throw new InputError(
      `frames: nCondFrames leaves the window no room to slide; ask for at most ${t * stride - shown}`,
    );
  }
  const prefix = usable && (await prefixOf(model, tokenizer, usable));
  await sampler.begin(prefix && repeated(prefix, count), labels);

  const cut = compile(framesOf);
  /** The window's frames, kept only for a prior that is conditioned on the first of them. */
  let runs: Tensor[] = [];
  if (usable && nCondFrames > 0) {
    const all = repeated(usable, count);
    runs = [tensor(await all.floats(), all.shape)];
  }
  const total = framesToDraw(sliding, sampler.length, (shown + frames) / stride);
  let [made, drawn] = [0, 0];
  try {
    if (runs.length > 0) await sampler.show(await cut(runs, 0, nCondFrames));
    while (made < frames) {
      if (sampler.length === t) {
        sampler.slide(advance);
        shown -= advance * stride;
        if (runs.length > 0) {
          runs = [await cut(runs, advance * stride)];
          await sampler.show(await cut(runs, 0, nCondFrames));
        }
      }
      do await drawFrame(sampler, drawn++, total, options);
      while (sampler.length % decoded !== 0);
      // A window that overlaps the one before is decoded whole, so that its new frames join the old ones.
      const video = await decodeVideo(tokenizer, sampler.newest(decoded));
      const fresh = sampler.length * stride - shown;
      const [start, length] = [decoded * stride - fresh, Math.min(fresh, frames - made)];
      const run = length === decoded * stride ? video : await cut([video], start, start + length);
      if (runs.length > 0) runs.push(run);
      shown += fresh;
      made += length;
      yield run;
    }
  } finally {
    await cut.dispose();
  }
}

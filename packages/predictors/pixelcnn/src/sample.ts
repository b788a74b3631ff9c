import { InputError } from "@reverie/base";
import { decodeVideo, encodeVideo, type RolloutOptions } from "@reverie/contracts";
import {
  type DrawRequest,
  drawSettings,
  labelsFor,
  periodOf,
  repeated,
  requireFiniteFrames,
  requireFootage,
  requireFrameCount,
  requirePrefix,
  requireVideo,
} from "@reverie/priors";
import { compile, concat, type Tensor, tensor } from "@reverie/tensor";
import type { PixelCnn } from "./pixelcnn.js";
import type { Sampler } from "./sampler.js";

export interface SampleOptions extends DrawRequest {
  /** Codes [B, n, h, w, M] to continue. */
  readonly prefix?: Tensor;
  /** Latent frames to add. Default: up to the end of the tokenizer's window, which for pictures is one. */
  readonly frames?: number;
}

export interface PixelCnnRolloutOptions extends RolloutOptions, DrawRequest {}

function requireContext(model: PixelCnn): void {
  if (model.context > 0) return;
  throw new InputError("this PixelCNN draws each picture on its own, so it continues nothing; train it with context=1");
}

/** The latent frames [B·count, 1, h, w, M] after the prefix, one at a time. */
async function* drawFrames(
  model: PixelCnn,
  sampler: Sampler,
  options: DrawRequest & { readonly prefix?: Tensor; readonly frames: number },
): AsyncGenerator<Tensor> {
  const { prefix, frames, key, signal, onProgress } = options;
  const { count, ...draw } = drawSettings(options, model.config.sampling);
  const { height, width, codebooks } = model.domain.codes;
  const [openings = 1, known = 0] = prefix?.shape ?? [];
  const shape = [openings * count, height, width, codebooks.length];
  const labels = labelsFor(model.domain, shape[0], { ...options, class: options.class ?? model.config.defaultClass });

  let earlier: Tensor[] = [];
  for (const frame of prefix ? repeated(prefix, count).split(known, 1).slice(-model.context) : []) {
    earlier.push(tensor(await frame.ints(), frame.shape));
  }
  let done = 0;
  const onRow = (): void => {
    signal?.throwIfAborted();
    onProgress?.({ task: "sampling", done: ++done, total: frames < Infinity ? frames * height : undefined });
  };
  for (let i = 0; i < frames; i++) {
    signal?.throwIfAborted();
    const frame = await sampler.drawFrame({
      shape,
      earlier,
      index: known + i,
      labels,
      draw,
      key: key.fold("codes").fold(i),
      onRow,
    });
    earlier = [...earlier, frame].slice(earlier.length < model.context ? 0 : 1);
    yield frame;
  }
}

/** The prefix and the new codes after it, [B·count, n + frames, h, w, M]. */
export async function sampleCodes(model: PixelCnn, sampler: Sampler, options: SampleOptions): Promise<Tensor> {
  const period = periodOf(model.domain);
  const { prefix, count, frames = period - ((prefix?.shape[1] ?? 0) % period) } = options;
  requireFiniteFrames(frames);
  if (prefix) {
    requireContext(model);
    await requirePrefix(model.domain, prefix);
  }
  const drawn: Tensor[] = [];
  for await (const frame of drawFrames(model, sampler, { ...options, frames })) drawn.push(frame);
  return concat(prefix ? [repeated(prefix, count), ...drawn] : drawn, 1);
}

/** The codes of the opening's last whole windows. One that is too short holds its first frame still to fill a window. */
function prefixOf(model: PixelCnn, opening: Tensor): Promise<Tensor> {
  requireContext(model);
  requireVideo(model.domain, "the opening", opening);
  const { tokenizer } = requireFootage(model.domain);
  const { window } = tokenizer.spec;
  const length = Math.min(opening.shape[2], model.input.frames);
  const filling = new Array<Tensor>(Math.max(0, window - length)).fill(opening.slice(2, 0, 1));
  return encodeVideo(
    tokenizer,
    concat([...filling, opening], 2).slice(2, -Math.max(window, length - (length % window))),
  );
}

/** Streams the frames that follow `opening`, a window of the tokenizer at a time: [B·count, 3, n, H, W]. */
export async function* rollOut(
  model: PixelCnn,
  sampler: Sampler,
  opening: Tensor | undefined,
  options: PixelCnnRolloutOptions,
): AsyncGenerator<Tensor> {
  const { tokenizer } = requireFootage(model.domain);
  const { window } = tokenizer.spec;
  const period = periodOf(model.domain);
  requireFrameCount(options.frames);
  const prefix = opening && (await prefixOf(model, opening));
  const frames = Math.ceil(options.frames / window) * period;
  const join = compile((parts: readonly Tensor[]) => concat(parts, 1));
  const waiting: Tensor[] = [];
  let left = options.frames;
  try {
    for await (const frame of drawFrames(model, sampler, { ...options, prefix, frames })) {
      if (waiting.push(frame) < period) continue;
      yield await decodeVideo(tokenizer, await join(waiting.splice(0)), { frames: left });
      left -= window;
    }
  } finally {
    await join.dispose();
  }
}

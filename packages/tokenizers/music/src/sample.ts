import type { TaskOptions } from "@reverie/base";
import { type DrawOptions, drawCode } from "@reverie/nn";
import { compile, concat, full, type Key, scalar, type Tensor, tensor } from "@reverie/tensor";
import type { Codec } from "./network/codec.js";
import type { Prior, Span } from "./network/prior.js";

/** Frames between pauses, in which a request to stop can arrive. */
const BREATH = 64;
/** The sound has died away after this many quiet frames in a row. */
const LULL = 12;

/** Runs a span of a window [1, T, M] through the caches, and draws its last frame: codes [M], and their vector's mean square. */
function drawFrame(
  prior: Prior,
  entries: Tensor,
  window: Tensor,
  span: Span,
  uniforms: Tensor,
  options: DrawOptions,
): { codes: Tensor; energy: Tensor } {
  const { mean, features } = prior.expect(window, entries, span);
  const last = { mean: mean.slice(1, -1), features: features.slice(1, -1) };
  let sum = full(last.mean.shape, 0);
  const codes = entries.split(entries.shape[0], 0).map((codebook, m) => {
    const code = drawCode(prior.logits(last, sum, entries, m).reshape([1, -1]), uniforms.slice(0, m, m + 1), options);
    sum = sum.add(codebook.take(code, 1));
    return code;
  });
  return { codes: concat(codes), energy: sum.square().mean() };
}

/** The opening's codes, and `frames` new frames after them. The prior sees at most its context of what came before. */
export async function sampleCodes(
  { codec, prior }: { readonly codec: Codec; readonly prior: Prior },
  opening: Int32Array,
  options: DrawOptions & TaskOptions & { readonly frames: number; readonly key: Key },
): Promise<Int32Array> {
  const { frames, key, signal, onProgress } = options;
  const [{ codebooks }, { context, restartBelow = -Infinity }] = [codec.quantizer.spec, prior.config];
  const known = opening.length / codebooks;
  const codes = new Int32Array((known + frames + context) * codebooks);
  codes.set(opening);
  const caches = prior.createCaches(1);
  const step = compile((window: Tensor, start: Tensor, count: number, uniforms: Tensor) =>
    drawFrame(prior, codec.entries(), window, { start, count, caches }, uniforms, options),
  );
  let quiet = 0;
  try {
    // The window starts at frame `first`, and the caches hold the frames before `cached`.
    for (let [frame, first, cached] = [known, 0, 0]; frame < known + frames; cached = ++frame) {
      if ((frame - known) % BREATH === 0) {
        onProgress?.({ task: "sampling", done: frame - known, total: frames });
        await new Promise((resolve) => setTimeout(resolve));
        signal?.throwIfAborted();
      }
      // Positions are absolute, so a full window keeps its second half, which goes through the network again.
      if (frame - first >= context) first = cached = frame - Math.floor(context / 2);
      // A cool prior seldom risks a new note, but an empty window starts with one.
      if (quiet >= LULL) [first, cached, quiet] = [frame, frame, 0];
      const window = tensor(codes.slice(first * codebooks, (first + context) * codebooks), [1, context, codebooks]);
      const uniforms = tensor(key.fold(frame).random().fill(new Float32Array(codebooks)));
      const drawn = await step(window, scalar(cached - first, "int32"), frame + 1 - cached, uniforms);
      codes.set(await drawn.codes.ints(), frame * codebooks);
      quiet = 10 * Math.log10(await drawn.energy.item()) < restartBelow ? quiet + 1 : 0;
    }
  } finally {
    await step.dispose();
  }
  return codes.slice(0, (known + frames) * codebooks);
}

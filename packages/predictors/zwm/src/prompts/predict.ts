import { InputError, type TaskOptions } from "@reverie/base";
import { type Frame, formatSize, sameSize } from "@reverie/media/frames";
import { type Tensor, tensor } from "@reverie/tensor";
import { type Grid, patchCount, patchLength, usualGap, type ZwmConfig } from "../config.js";
import type { MaskedPair } from "../network/network.js";
import { fromPatches, rowsOfPatch, toFrame, toPatches } from "../pixels.js";
import type { Zwm } from "../zwm.js";
import { squareOf } from "./frames.js";

/** Patches of first frames in one pass. Beyond this a batch outgrows the caches, and gains nothing. */
const BATCH_PATCHES = 1280;

/** What the model is shown. Both frames have the model's size. */
export interface Prompt {
  readonly first: Frame;
  /** Only its `visible` patches are read. */
  readonly second: Frame;
  /** Patches are numbered row by row. */
  readonly visible: readonly number[];
  /** Frames between the two. Only the rotary variant reads it. Default: the middle of what training saw. */
  readonly gap?: number;
}

/** The second frame as the model expects it, or how that changes. */
export interface Prediction {
  readonly prompt: Prompt;
  readonly grid: Grid;
  /** Normalised pixels, [R, R, 3]. Those of visible patches were never trained. */
  readonly values: Float32Array;
}

function requirePrompt({ first, second, visible }: Prompt, config: ZwmConfig): void {
  const odd = [first, second].find((frame) => !sameSize(frame, squareOf(config)));
  if (odd) {
    const sizes = `${formatSize(odd)}, and the model takes ${formatSize(squareOf(config))}`;
    throw new InputError(`a prompt's frame is ${sizes}; pass it through middleSquare`);
  }
  const count = patchCount(config);
  const known = visible.filter((patch) => Number.isInteger(patch) && patch >= 0 && patch < count);
  if (visible.length === 0 || new Set(known).size < visible.length) {
    throw new InputError(`visible: give one or more patches from 0 to ${count - 1}, each once`);
  }
}

/** The papers' networks have a slot for every patch anyway, so padding lets one graph serve every mask. */
const slotsOf = ({ visible }: Prompt, config: ZwmConfig): number =>
  config.transport ? visible.length : patchCount(config);

function framesAsTensor(frames: readonly Frame[], config: ZwmConfig): Tensor {
  const values = new Float32Array(frames.length * frames[0].data.length);
  for (const [i, frame] of frames.entries()) values.set(toPatches(frame, config), i * frame.data.length);
  return tensor(values, [frames.length, patchCount(config), patchLength(config)]);
}

/** Prompts with equal numbers of slots, as one batch. */
export function asPair(prompts: readonly Prompt[], config: ZwmConfig): MaskedPair {
  for (const prompt of prompts) requirePrompt(prompt, config);
  const [slots, length] = [slotsOf(prompts[0], config), patchLength(config)];
  const shown = new Float32Array(prompts.length * slots * length);
  const visible = new Int32Array(prompts.length * slots).fill(-1);
  for (const [i, prompt] of prompts.entries()) {
    shown.set(toPatches(prompt.second, config, prompt.visible), i * slots * length);
    visible.set(prompt.visible, i * slots);
  }
  const firsts = prompts.map(({ first }) => first);
  return {
    first: framesAsTensor(firsts, config),
    shown: tensor(shown, [prompts.length, slots, length]),
    visible: tensor(visible, [prompts.length, slots]),
    gap: tensor(prompts.map(({ gap = usualGap(config) }) => gap)),
  };
}

/** Runs `pass` on full batches, or else on single prompts, since each size of batch is compiled anew. */
async function inBatches<P extends Prompt>(
  { config }: Zwm,
  prompts: readonly P[],
  { signal, onProgress }: TaskOptions,
  pass: (batch: readonly P[]) => Promise<Tensor>,
): Promise<Prediction[]> {
  for (const prompt of prompts) requirePrompt(prompt, config);
  const size = Math.max(1, Math.floor(BATCH_PATCHES / patchCount(config)));
  const predictions: Prediction[] = [];
  while (predictions.length < prompts.length) {
    signal?.throwIfAborted();
    const next = prompts.slice(predictions.length, predictions.length + size);
    const alike = next.filter((prompt) => slotsOf(prompt, config) === slotsOf(next[0], config));
    const batch = alike.length === size ? next : [next[0]];
    const output = await (await pass(batch)).floats();
    const length = output.length / batch.length;
    for (const [i, prompt] of batch.entries()) {
      const values = fromPatches(output.subarray(i * length, (i + 1) * length), config);
      predictions.push({ prompt, grid: config, values });
    }
    onProgress?.({ task: "predicting", done: predictions.length, total: prompts.length });
  }
  return predictions;
}

/** The second frame of each prompt. */
export function predict(model: Zwm, prompts: readonly Prompt[], options: TaskOptions = {}): Promise<Prediction[]> {
  return inBatches(model, prompts, options, (batch) => model.passes.predict(asPair(batch, model.config)));
}

/** How fast each prediction changes as its first frame starts to turn into `towards`. */
export function differentiate(
  model: Zwm,
  prompts: readonly (Prompt & { readonly towards: Frame })[],
  options: TaskOptions = {},
): Promise<Prediction[]> {
  const { config } = model;
  return inBatches(model, prompts, options, async (batch) => {
    const pair = asPair(batch, config);
    const ends = batch.map(({ towards }) => towards);
    const [from, to] = [await pair.first.floats(), await framesAsTensor(ends, config).floats()];
    const direction = to.map((value, i) => value - from[i]);
    return model.passes.derivative(pair, tensor(direction, pair.first.shape));
  });
}

/** The prediction's values, with zeros on the visible patches. */
export function withHoles({ prompt, grid, values }: Prediction): Float32Array {
  const holed = values.slice();
  for (const patch of prompt.visible) {
    for (const row of rowsOfPatch(patch, grid)) holed.fill(0, row, row + 3 * grid.patchSize);
  }
  return holed;
}

/** A prediction as a picture. Its visible patches are the real ones, the mean colour, or the model's untrained output. */
export function picture(prediction: Prediction, visible: "filled" | "holes" | "raw" = "filled"): Frame {
  const { prompt, grid, values } = prediction;
  const frame = toFrame(visible === "holes" ? withHoles(prediction) : values, grid);
  for (const patch of visible === "filled" ? prompt.visible : []) copyPatch(prompt.second, patch, frame, patch, grid);
  return frame;
}

export function copyPatch(source: Frame, from: number, target: Frame, to: number, grid: Grid): void {
  const rows = rowsOfPatch(to, grid);
  for (const [y, row] of rowsOfPatch(from, grid).entries()) {
    target.data.set(source.data.subarray(row, row + 3 * grid.patchSize), rows[y]);
  }
}

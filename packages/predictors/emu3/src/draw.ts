import { InputError, parseSettings } from "@reverie/base";
import {
  type DiscreteTokenizer,
  decodeVideo,
  type Extent,
  encodeVideo,
  latentGrid,
  type RolloutOptions,
} from "@reverie/contracts";
import type { Size } from "@reverie/media/frames";
import { drawSettings, periodOf, repeated, requireFrameCount, requireVideo } from "@reverie/priors";
import type { Tensor } from "@reverie/tensor";
import { z } from "zod";
import type { Emu3 } from "./emu3.js";
import type { TokenOptions } from "./sample.js";
import { drawingSize } from "./sizes.js";
import { noteUnknownWords } from "./text/words.js";
import { decodeImages } from "./tokenizer/images.js";
import { onlyText } from "./vocabulary.js";

/** What is left out is as in the model's `sampling` settings. */
export interface PictureOptions extends TokenOptions {
  /** Samples to make of each prompt, in one batch. Default 1. */
  readonly count?: number;
  /** What guidance steers away from. Default: no text. */
  readonly negative?: string;
  readonly guidance?: number;
}

export interface ImageOptions extends PictureOptions {
  /** Width to height, such as "16:9", for a model without a size of its own. Default "1:1". */
  readonly ratio?: string;
  /** Pixels in all, for such a model. */
  readonly area?: number;
}

export interface VideoOptions extends PictureOptions, RolloutOptions {
  /** One for all openings, or one for each. Without an opening, any number. Default: no text. */
  readonly prompt?: string | readonly string[];
}

const Checked = z.object({ guidance: z.number().nonnegative().optional(), area: z.int().positive().optional() });

export function tokenizerOf({ tokenizer }: Emu3): DiscreteTokenizer {
  if (tokenizer) return tokenizer;
  throw onlyText();
}

export const cellOf = ({ spec }: DiscreteTokenizer): Size => ({ width: spec.stride[2], height: spec.stride[1] });

/** The grid of an image, or with `frames` of a clip. */
export function gridOf({ spec }: DiscreteTokenizer, size: Size, frames?: number): Extent {
  const [length, rows, columns] = latentGrid(spec, { ...size, frames });
  return [frames === undefined ? 1 : length, rows, columns];
}

/** The frames that a clip takes over from the one before: half of them, in the tokenizer's windows. */
export function openingFrames({ config, tokenizer }: Emu3): number {
  const window = tokenizer?.spec.window ?? 1;
  return Math.floor(config.frames / 2 / window) * window;
}

/** The codes after `known` [B, n, h, w, M], or all of them, with one sample for each caption. */
async function drawCodes(
  model: Emu3,
  captions: readonly string[],
  { grid, isVideo, known }: { grid: Extent; isVideo?: boolean; known?: Tensor },
  options: PictureOptions,
): Promise<Tensor> {
  const { sampling } = model.config;
  const { negative = "", guidance = sampling.guidance } = options;
  const [, rows, columns] = grid;
  const [frames, values] = [known?.shape[1] ?? 0, (await known?.ints()) ?? new Int32Array()];
  const openings = captions.map((_, b) =>
    model.vocabulary.spell(values.subarray((b * values.length) / captions.length), [frames, rows, columns]),
  );
  const promptOf = (caption: string, b: number): number[] => [
    ...model.prompts.drawing(caption, grid, isVideo),
    ...openings[b],
  ];
  return model.generator.codes({
    ...options,
    ...drawSettings(options, sampling),
    prompts: captions.map(promptOf),
    negatives: captions.map((_, b) => promptOf(negative, b)),
    guidance: captions.every((caption) => caption === negative) ? 1 : guidance,
    grid: [grid[0] - frames, rows, columns],
  });
}

/** Checks a request, and gives each caption `count` times in a row. */
function captionsFor(model: Emu3, prompts: readonly string[], options: PictureOptions): string[] {
  const { guidance = model.config.sampling.guidance } = parseSettings(Checked, options, "");
  const { count } = drawSettings(options, model.config.sampling);
  if (prompts.length === 0) throw new InputError("prompt: the list is empty; give at least one");
  if (options.negative && guidance === 1)
    throw new InputError("negative: it has no effect at a guidance of 1; raise the guidance");
  noteUnknownWords([...prompts, options.negative ?? ""], model.parts.language?.words, options);
  return prompts.flatMap((prompt) => new Array<string>(count).fill(prompt));
}

export async function drawImages(model: Emu3, prompts: readonly string[], options: ImageOptions): Promise<Tensor> {
  const [tokenizer, own] = [tokenizerOf(model), model.preprocessing?.size];
  const captions = captionsFor(model, prompts, options);
  if (own && (options.ratio ?? options.area) !== undefined) {
    throw new InputError(`this model draws only at ${own.width}x${own.height}; leave out the ratio and the area`);
  }
  const size =
    own ?? drawingSize(options.ratio ?? "1:1", options.area ?? model.config.pictures.area, cellOf(tokenizer));
  return decodeImages(tokenizer, await drawCodes(model, captions, { grid: gridOf(tokenizer, size) }, options));
}

/** The codes of the last whole windows of an opening. */
function encodeOpening(model: Emu3, opening: Tensor): Promise<Tensor> {
  const tokenizer = tokenizerOf(model);
  const { window } = tokenizer.spec;
  requireVideo(model.input.size, "opening", opening);
  const frames = Math.min(openingFrames(model), Math.floor(opening.shape[2] / window) * window);
  if (frames === 0)
    throw new InputError(`opening: has ${opening.shape[2]} frames, but the tokenizer needs ${window}; give more`);
  return encodeVideo(tokenizer, opening.slice(2, -frames));
}

/** Past the length of a clip, each new one opens with the last half of the one before. */
export async function* drawVideo(
  model: Emu3,
  opening: Tensor | undefined,
  options: VideoOptions,
): AsyncGenerator<Tensor> {
  const tokenizer = tokenizerOf(model);
  const { frames: length } = model.config;
  if (length === 1)
    throw new InputError("this model draws images, not video; ask it for an image, or train one with more frames");
  requireFrameCount(options.frames);
  const kept = (openingFrames(model) / tokenizer.spec.window) * periodOf(model);
  if (kept === 0 && (opening || options.frames > length)) {
    throw new InputError(
      `this model's clips of ${length} frames are too short to continue; ask for at most ${length}, with no opening`,
    );
  }
  const [given, batch] = [[options.prompt ?? ""].flat(), opening?.shape[0]];
  if (batch && given.length !== 1 && given.length !== batch) {
    throw new InputError(`prompt: got ${given.length} for ${batch} openings; give one, or one for each`);
  }
  const captions = captionsFor(
    model,
    batch && given.length === 1 ? new Array<string>(batch).fill(given[0]) : given,
    options,
  );
  const grid = gridOf(tokenizer, model.input.size, length);
  let known = opening && repeated(await encodeOpening(model, opening), options.count);
  for (let [done, clip] = [0, 0]; done < options.frames; clip++) {
    const drawn = await drawCodes(
      model,
      captions,
      { grid, isVideo: true, known },
      { ...options, key: options.key.fold(clip) },
    );
    const video = await decodeVideo(tokenizer, drawn, { frames: options.frames - done });
    done += video.shape[2];
    yield video;
    known = drawn.slice(1, -kept);
  }
}

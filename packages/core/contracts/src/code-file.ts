import { InputError, parseSettings, type TaskOptions } from "@reverie/base";
import { encodeNpy, type FileInput, NdArray, readNpy } from "@reverie/checkpoint";
import { type Tensor, tensor } from "@reverie/tensor";
import { z } from "zod";
import { packBits, packedLength, unpackBits } from "./bits.js";
import { Block } from "./block.js";
import {
  type CodeFormat,
  Count,
  encodeContainer,
  isNpyName,
  nameOf,
  openCodeContainer,
  packedCodes,
  wholeNumbers,
} from "./code-container.js";
import type { DiscreteTokenizer } from "./tokenizer.js";
import { counting, encodeStream, encodeVideo, requireCodeRange } from "./video.js";
import type { Runs } from "./windows.js";

const FORMAT: CodeFormat = { format: "reverie-codes", version: 1, holds: "codes of video" };

const Header = z.object({
  clips: Count,
  frames: Count,
  rows: Count,
  columns: Count,
  fps: z.coerce.number().positive().optional(),
});

/** What `decodeStream` needs to give the video back. */
export interface StoredCodes {
  /** Runs of [B, t, h, w, M], unpacked as they are asked for. */
  readonly codes: Iterable<Tensor>;
  /** A .npy file knows neither. */
  readonly frames?: number;
  readonly fps?: number;
}

/**
 * Encodes video into the contents of the file `name`. A .npy file holds int32 [B, t, h, w, M] and nothing else.
 * Any other is safetensors with one row of packed codes for each t, and names the tokenizer, length and rate.
 */
export async function encodeCodeFile(
  name: string,
  tokenizer: DiscreteTokenizer,
  video: Runs,
  { fps }: { readonly fps?: number } = {},
): Promise<Uint8Array> {
  if (isNpyName(name)) {
    const codes = await encodeVideo(tokenizer, video);
    return encodeNpy(NdArray.from(await codes.ints(), codes.shape));
  }
  const { codebooks } = tokenizer.spec;
  const counted = counting(video);
  const steps: Uint8Array[] = [];
  let grid = {};
  for await (const run of encodeStream(tokenizer, counted)) {
    const block = await Block.of(run);
    const [length, rows, columns] = block.extent;
    requireCodeRange(block.values, codebooks, "the tokenizer's codes");
    for (let t = 0; t < length; t++) steps.push(packBits(block.cut([t, 0, 0], [1, rows, columns]).values, codebooks));
    grid = { clips: block.batch, rows, columns };
  }
  const packed = new Uint8Array(steps.length * steps[0].length);
  for (const [t, step] of steps.entries()) packed.set(step, t * step.length);
  const header = { tokenizer: await tokenizer.identity(), codebooks, ...grid, frames: counted.frames };
  return encodeContainer(FORMAT, NdArray.from(packed, [steps.length, steps[0].length]), {
    ...header,
    fps: fps || undefined,
  });
}

/** Reads what `encodeCodeFile` wrote, and refuses the file of another tokenizer. */
export async function readCodeFile(
  file: FileInput,
  tokenizer: DiscreteTokenizer,
  options: TaskOptions = {},
): Promise<StoredCodes> {
  const name = nameOf(file);
  const { codebooks, stride, window } = tokenizer.spec;
  if (isNpyName(name)) return { codes: [await readNpyCodes(file, codebooks, options)] };

  const identity = await tokenizer.identity();
  const container = await openCodeContainer(file, FORMAT, identity, options);
  const { metadata } = container;
  const { clips, frames, rows, columns, fps } = parseSettings(Header, metadata, name);
  if (metadata.codebooks !== String(codebooks)) {
    const sizes = `codebooks of size ${metadata.codebooks}, and ${identity} now has ${codebooks}`;
    throw new InputError(`${name}: made with ${sizes}; decode it with the tokenizer as it was then`);
  }
  const positions = clips * rows * columns;
  const [steps, length] = [(Math.ceil(frames / window) * window) / stride[0], packedLength(positions, codebooks)];
  const packed = await packedCodes(name, container, steps * length);
  function* unpacked(): Generator<Tensor> {
    for (let t = 0; t < steps; t++) {
      const codes = unpackBits(packed.subarray(t * length), positions, codebooks);
      requireCodeRange(codes, codebooks, name);
      yield tensor(codes, [clips, 1, rows, columns, codebooks.length]);
    }
  }
  return { codes: { [Symbol.iterator]: unpacked }, frames, fps };
}

/** Whole numbers of shape [B, t, h, w, M] or, with one codebook, [B, t, h, w] or [B, h, w] -> int32 [B, t, h, w, M] */
export async function readNpyCodes(
  file: FileInput,
  codebooks: readonly number[],
  options: TaskOptions = {},
): Promise<Tensor> {
  const name = nameOf(file);
  const array = await readNpy(file, options);
  const [clips, ...grid] = array.shape;
  const shape = [clips, ...(grid.length === 2 ? [1] : []), ...grid, ...(grid.length < 4 ? [1] : [])];
  if (shape.length !== 5 || shape[4] !== codebooks.length || shape.includes(0)) {
    const needed = `[clips, frames, rows, columns, ${codebooks.length}]`;
    throw new InputError(`${name}: holds shape [${array.shape.join(", ")}]; save codes as ${needed}`);
  }
  const codes = wholeNumbers(array, name);
  requireCodeRange(codes, codebooks, name);
  return tensor(codes, shape);
}

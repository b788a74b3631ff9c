import { InputError, messageOf, parseSettings, type TaskOptions } from "@reverie/base";
import { encodeNpy, encodeSafetensors, type FileInput, NdArray, openSafetensors, readNpy } from "@reverie/checkpoint";
import { type Tensor, tensor } from "@reverie/tensor";
import { z } from "zod";
import { packBits, packedLength, unpackBits } from "./bits.js";
import { Block } from "./block.js";
import type { DiscreteTokenizer } from "./tokenizer.js";
import { counting, encodeStream, encodeVideo, requireCodeRange } from "./video.js";
import type { Runs } from "./windows.js";

const FORMAT = "reverie-codes";
const FORMAT_VERSION = 1;

const Count = z.coerce.number().int().positive();
const Version = z.object({ version: Count });
const Header = z.object({
  tokenizer: z.string(),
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

export const isNpyName = (name: string): boolean => /\.npy$/i.test(name);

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
  const header = { format: FORMAT, version: FORMAT_VERSION, tokenizer: await tokenizer.identity(), codebooks, ...grid };
  const fields = Object.entries({ ...header, frames: counted.frames, ...(fps && { fps }) });
  return encodeSafetensors(
    new Map([["codes", NdArray.from(packed, [steps.length, steps[0].length])]]),
    Object.fromEntries(fields.map(([field, value]) => [field, String(value)])),
  );
}

export function nameOf(file: FileInput): string {
  if (file instanceof File) return file.name;
  return typeof file === "string" || file instanceof URL ? String(file) : "the code file";
}

export function requireVersion(name: string, metadata: Readonly<Record<string, string>>, newest: number): void {
  const { version } = parseSettings(Version, metadata, name);
  if (version <= newest) return;
  const versions = `format version ${version}, and this release reads up to ${newest}`;
  throw new InputError(`${name}: the codes have ${versions}; update Reverie`);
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

  const { arrays, metadata } = await openSafetensors(file, options);
  if (metadata.format !== FORMAT) throw new InputError(`${name}: not a code file; name one that \`encode\` wrote`);
  requireVersion(name, metadata, FORMAT_VERSION);
  const { tokenizer: maker, clips, frames, rows, columns, fps } = parseSettings(Header, metadata, name);
  const identity = await tokenizer.identity();
  if (maker !== identity) {
    throw new InputError(`${name}: made by the tokenizer ${maker}, not by ${identity}; decode it with that one`);
  }
  if (metadata.codebooks !== String(codebooks)) {
    const sizes = `codebooks of size ${metadata.codebooks}, and ${identity} now has ${codebooks}`;
    throw new InputError(`${name}: made with ${sizes}; decode it with the tokenizer as it was then`);
  }
  const positions = clips * rows * columns;
  const [steps, length] = [(Math.ceil(frames / window) * window) / stride[0], packedLength(positions, codebooks)];
  const packed = (await arrays.get("codes")?.read())?.bytes;
  if (packed?.length !== steps * length) {
    throw new InputError(`${name}: its codes and its header disagree; the file is damaged, so encode the video again`);
  }
  function* unpacked(bytes: Uint8Array): Generator<Tensor> {
    for (let t = 0; t < steps; t++) {
      const codes = unpackBits(bytes.subarray(t * length), positions, codebooks);
      requireCodeRange(codes, codebooks, name);
      yield tensor(codes, [clips, 1, rows, columns, codebooks.length]);
    }
  }
  return { codes: { [Symbol.iterator]: () => unpacked(packed) }, frames, fps };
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

export function wholeNumbers(array: NdArray, name: string): Int32Array {
  try {
    return array.ints();
  } catch (error) {
    throw new InputError(`${name}: ${messageOf(error)}; save codes, not their vectors`, { cause: error });
  }
}

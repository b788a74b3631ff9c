import { InputError, parseSettings, type TaskOptions } from "@reverie/base";
import { encodeNpy, type FileInput, NdArray, readNpy } from "@reverie/checkpoint";
import { z } from "zod";
import { packBits, packedLength, unpackBits } from "./bits.js";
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
import { requireCodeRange } from "./video.js";

const FORMAT: CodeFormat = { format: "reverie-sound-codes", version: 1, holds: "codes of sound" };

const Header = z.object({
  steps: Count,
  samples: Count.optional(),
  peak: z.coerce.number().nonnegative().optional(),
});

export interface SoundCodes {
  /** [t, M] */
  readonly codes: Int32Array;
  /** The length and peak of the sound that was encoded. A .npy file keeps neither. */
  readonly samples?: number;
  readonly peak?: number;
}

/** What a file of codes needs to know of their tokenizer. */
export interface SoundCoder {
  /** The size of each of the M codebooks. */
  readonly codebooks: readonly number[];
  identity(): Promise<string>;
}

/** The contents of the file `name`: int32 [t, M] if it ends in .npy, and else packed codes that name their tokenizer. */
export async function encodeSoundCodes(name: string, coder: SoundCoder, stored: SoundCodes): Promise<Uint8Array> {
  const { codes, samples, peak } = stored;
  const steps = codes.length / coder.codebooks.length;
  requireCodeRange(codes, coder.codebooks, "the tokenizer's codes");
  if (isNpyName(name)) return encodeNpy(NdArray.from(codes, [steps, coder.codebooks.length]));
  const packed = packBits(codes, coder.codebooks);
  const header = { tokenizer: await coder.identity(), steps, samples, peak };
  return encodeContainer(FORMAT, NdArray.from(packed, [packed.length]), header);
}

/** Reads what `encodeSoundCodes` wrote, and refuses the file of another tokenizer. */
export async function readSoundCodes(
  file: FileInput,
  coder: SoundCoder,
  options: TaskOptions = {},
): Promise<SoundCodes> {
  const [name, { codebooks }] = [nameOf(file), coder];
  const stored = await (isNpyName(name) ? readPlain : readPacked)(file, coder, options);
  requireCodeRange(stored.codes, codebooks, name);
  return stored;
}

async function readPlain(file: FileInput, { codebooks }: SoundCoder, options: TaskOptions): Promise<SoundCodes> {
  const array = await readNpy(file, options);
  const [steps = 0, width = 1, ...more] = array.shape;
  if (steps > 0 && width === codebooks.length && more.length === 0) return { codes: wholeNumbers(array, nameOf(file)) };
  const needed = `[steps, ${codebooks.length}]`;
  throw new InputError(`${nameOf(file)}: holds shape [${array.shape.join(", ")}]; save codes as ${needed}`);
}

async function readPacked(file: FileInput, coder: SoundCoder, options: TaskOptions): Promise<SoundCodes> {
  const name = nameOf(file);
  const container = await openCodeContainer(file, FORMAT, await coder.identity(), options);
  const { steps, ...sound } = parseSettings(Header, container.metadata, name);
  const packed = await packedCodes(name, container, packedLength(steps, coder.codebooks));
  return { codes: unpackBits(packed, steps, coder.codebooks), ...sound };
}

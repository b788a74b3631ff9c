import { InputError, parseSettings, type TaskOptions } from "@reverie/base";
import { encodeNpy, encodeSafetensors, type FileInput, NdArray, openSafetensors, readNpy } from "@reverie/checkpoint";
import { z } from "zod";
import { packBits, packedLength, unpackBits } from "./bits.js";
import { isNpyName, nameOf, requireVersion, wholeNumbers } from "./code-file.js";
import { requireCodeRange } from "./video.js";

const FORMAT = "reverie-sound-codes";
const FORMAT_VERSION = 1;

const Count = z.coerce.number().int().positive();
const Header = z.object({
  tokenizer: z.string(),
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
  const header = { format: FORMAT, version: FORMAT_VERSION, tokenizer: await coder.identity(), steps, samples, peak };
  const fields = Object.entries(header).flatMap(([field, value]) =>
    value === undefined ? [] : [[field, String(value)]],
  );
  return encodeSafetensors(new Map([["codes", NdArray.from(packed, [packed.length])]]), Object.fromEntries(fields));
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
  const { arrays, metadata } = await openSafetensors(file, options);
  if (metadata.format !== FORMAT)
    throw new InputError(`${name}: holds no codes of sound; name a file that \`encode\` wrote`);
  requireVersion(name, metadata, FORMAT_VERSION);
  const { tokenizer: maker, steps, ...sound } = parseSettings(Header, metadata, name);
  const identity = await coder.identity();
  if (maker !== identity) {
    throw new InputError(`${name}: made by the tokenizer ${maker}, not by ${identity}; decode it with that one`);
  }
  const packed = (await arrays.get("codes")?.read())?.bytes;
  if (packed?.length !== packedLength(steps, coder.codebooks)) {
    throw new InputError(`${name}: its codes and its header disagree; the file is damaged, so encode the sound again`);
  }
  return { codes: unpackBits(packed, steps, coder.codebooks), ...sound };
}

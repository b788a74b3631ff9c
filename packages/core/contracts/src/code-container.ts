// What the code files of video, sound and songs share: safetensors that name their format and tokenizer, or .npy.
import { InputError, messageOf, parseSettings, requireFormatVersion, type TaskOptions } from "@reverie/base";
import {
  encodeSafetensors,
  type FileInput,
  type NdArray,
  openSafetensors,
  type Safetensors,
} from "@reverie/checkpoint";
import { z } from "zod";

export interface CodeFormat {
  readonly format: string;
  /** The one that is written, and the newest that is read. */
  readonly version: number;
  /** Names the contents in messages, as in "codes of sound". */
  readonly holds: string;
}

/** Metadata is all text. */
export const Count = z.coerce.number().int().positive();
const Version = z.object({ version: Count });
const Maker = z.object({ tokenizer: z.string() });

export const isNpyName = (name: string): boolean => /\.npy$/i.test(name);

export function nameOf(file: FileInput): string {
  if (file instanceof File) return file.name;
  return typeof file === "string" || file instanceof URL ? String(file) : "the code file";
}

/** Fields without a value are left out. */
export function encodeContainer({ format, version }: CodeFormat, codes: NdArray, fields: object): Promise<Uint8Array> {
  const given = Object.entries({ format, version, ...fields }).filter(([, value]) => value !== undefined);
  return encodeSafetensors(
    new Map([["codes", codes]]),
    Object.fromEntries(given.map(([field, value]) => [field, String(value)])),
  );
}

/** Refuses a file of another format or a newer version, and one that the tokenizer of this `identity` did not make. */
export async function openCodeContainer(
  file: FileInput,
  { format, version, holds }: CodeFormat,
  identity: string | undefined,
  options: TaskOptions = {},
): Promise<Safetensors> {
  const name = nameOf(file);
  const { arrays, metadata } = await openSafetensors(file, options);
  if (metadata.format !== format) throw new InputError(`${name}: holds no ${holds}; name a file that \`encode\` wrote`);
  requireFormatVersion(name, parseSettings(Version, metadata, name).version, version);
  const { tokenizer: maker } = parseSettings(Maker, metadata, name);
  if (identity !== undefined && maker !== identity) {
    throw new InputError(`${name}: made by the tokenizer ${maker}, not by ${identity}; decode it with that one`);
  }
  return { arrays, metadata };
}

/** The packed codes, which the header says are `length` bytes. */
export async function packedCodes(name: string, { arrays }: Safetensors, length: number): Promise<Uint8Array> {
  const packed = (await arrays.get("codes")?.read())?.bytes;
  if (packed?.length === length) return packed;
  throw new InputError(`${name}: its codes and its header disagree; the file is damaged, so encode the source again`);
}

export function wholeNumbers(array: NdArray, name: string): Int32Array {
  try {
    return array.ints();
  } catch (error) {
    throw new InputError(`${name}: ${messageOf(error)}; save codes, not their vectors`, { cause: error });
  }
}

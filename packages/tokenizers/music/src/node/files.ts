// The model's work on files, as the command line does it.
import { InputError, type TaskOptions } from "@reverie/base";
import { writeContents } from "@reverie/base/node";
import { encodeSoundCodes, readSoundCodes, type SoundCodes } from "@reverie/contracts";
import { isSoundName, readSound, requireSoundPath, writeSound } from "@reverie/media";
import { peakOf, SILENCE, type Sound } from "@reverie/media/sound";
import { randomKey } from "@reverie/tensor";
import type { GenerateOptions, Music } from "../music.js";
import { snrUnlessSilent } from "../snr.js";

export interface FileOptions extends TaskOptions {
  readonly from: string;
  readonly out: string;
  /** The part of `from` to take, in seconds. */
  readonly start?: number;
  readonly end?: number;
}

interface Written {
  readonly out: string;
  readonly seconds: number;
}

/** Whether `from` names codes and not sound. Codes are read whole. */
export function holdsCodes({ from, start, end }: Omit<FileOptions, "out">): boolean {
  if (!/\.(codes|npy|safetensors)$/i.test(from)) return false;
  if (start === undefined && end === undefined) return true;
  throw new InputError(`${from}: --start and --end cut sound and not codes; decode it first, or leave them out`);
}

/** Refuses a name under which codes would pass for sound. */
export function requireCodesPath(out: string): void {
  if (isSoundName(out)) throw new InputError(`${out}: codes are not sound; end the name in .codes`);
}

/** Refuses sound where codes are to be read. */
export function requireCodesSource(from: string): void {
  if (isSoundName(from)) throw new InputError(`${from}: is sound, not codes; use reconstruct, or encode it first`);
}

/** Reads sound at a model's rate, and says so if it is silent. */
export async function readAt(rate: number, { from, ...options }: Omit<FileOptions, "out">): Promise<Sound> {
  const sound = await readSound(from, { ...options, rate });
  if (peakOf(sound.samples) < SILENCE) options.onNote?.(`${from} is silent`);
  return sound;
}

export async function writeTo(out: string, sound: Sound, options: TaskOptions): Promise<Written> {
  return { out, seconds: (await writeSound(out, sound, options)).duration };
}

export async function encodeFile(
  model: Music,
  options: FileOptions,
): Promise<Written & { frames: number; bytes: number }> {
  const { out } = options;
  requireCodesPath(out);
  const encoded = await model.encode(await readAt(model.rate, options), options);
  const bytes = await encodeSoundCodes(out, model, encoded);
  await writeContents(out, bytes);
  return {
    out,
    seconds: encoded.samples / model.rate,
    frames: encoded.codes.length / model.codebooks.length,
    bytes: bytes.length,
  };
}

export async function decodeFile(model: Music, options: FileOptions): Promise<Written> {
  requireCodesSource(options.from);
  requireSoundPath(options.out);
  return writeTo(options.out, await model.decode(await readSoundCodes(options.from, model, options), options), options);
}

export async function reconstructFile(
  model: Music,
  options: FileOptions,
): Promise<Written & { snr?: number; bitRate: number }> {
  requireSoundPath(options.out);
  const sound = await readAt(model.rate, options);
  const copy = await model.decode(await model.encode(sound, options), options);
  return {
    ...(await writeTo(options.out, copy, options)),
    snr: snrUnlessSilent(sound.samples, copy.samples),
    bitRate: model.bitRate,
  };
}

export interface SampleFileOptions extends Omit<FileOptions, "from">, Omit<GenerateOptions, "key" | "opening"> {
  /** Sound or codes to continue. */
  readonly from?: string;
  readonly seed?: number;
}

export async function sampleFile(model: Music, options: SampleFileOptions): Promise<Written> {
  const { from, out, seed = 0 } = options;
  requireSoundPath(out);
  const read = async (path: string): Promise<SoundCodes> =>
    holdsCodes({ ...options, from: path })
      ? readSoundCodes(path, model, options)
      : model.encode(await readAt(model.rate, { ...options, from: path }), options);
  const opening = from === undefined ? undefined : await read(from);
  const made = await model.generate({ ...options, opening, key: randomKey(seed) });
  return writeTo(out, await model.decode(made, options), options);
}

import { extname } from "node:path";
import type { TaskOptions } from "@reverie/base";
import { writeContents } from "@reverie/base/node";
import { encodeNpy, NdArray } from "@reverie/checkpoint";
import { encodeSoundCodes, readSoundCodes, type SoundCodes } from "@reverie/contracts";
import { type ReadSoundOptions, readSound, requireSoundPath, writeSound } from "@reverie/media";
import { requireCodesPath, requireCodesSource } from "@reverie/music/node";
import type { DecodeOptions, SpeechVqVae } from "../speech.js";

export interface FileOptions extends DecodeOptions, Pick<ReadSoundOptions, "start" | "end"> {
  readonly from: string;
  readonly out: string;
}

const holdsFeatures = (out: string): boolean => extname(out).toLowerCase() === ".npy";

async function codesOf(model: SpeechVqVae, options: FileOptions): Promise<SoundCodes> {
  const onNote: TaskOptions["onNote"] = (note) => options.onNote?.(`${options.from}: ${note}`);
  return model.encode(await readSound(options.from, { ...options, rate: model.rate }), { ...options, onNote });
}

/** Writes sound, or the decoded features [frames, F] if `out` ends in .npy. All is checked before `codes` is called. */
async function writeDecoded(
  model: SpeechVqVae,
  codes: () => Promise<SoundCodes>,
  options: FileOptions,
): Promise<object> {
  const { out, speaker, onNote } = options;
  model.speakerRow(speaker);
  if (holdsFeatures(out)) {
    const { rows, columns, data } = await model.decodeFeatures(await codes(), options);
    await writeContents(out, encodeNpy(NdArray.from(data, [rows, columns])));
    return { out, frames: rows, features: columns, speaker };
  }
  requireSoundPath(out);
  const stored = await codes();
  if (!model.network.wavenet) onNote?.("this model has no WaveNet, so its sound is a whisper of its features");
  return { out, ...(await writeSound(out, model.decodeStream(stored, options), options)), speaker };
}

export async function encodeFile(model: SpeechVqVae, options: FileOptions): Promise<object> {
  const { out } = options;
  requireCodesPath(out);
  const stored = await codesOf(model, options);
  const bytes = await encodeSoundCodes(out, model, stored);
  await writeContents(out, bytes);
  return {
    out,
    steps: stored.codes.length / model.codebooks.length,
    codebooks: model.codebooks.length,
    bytes: bytes.length,
  };
}

export async function decodeFile(model: SpeechVqVae, options: FileOptions): Promise<object> {
  requireCodesSource(options.from);
  return writeDecoded(model, () => readSoundCodes(options.from, model, options), options);
}

export function reconstructFile(model: SpeechVqVae, options: FileOptions): Promise<object> {
  return writeDecoded(model, () => codesOf(model, options), options);
}

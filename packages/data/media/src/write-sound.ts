import { extname } from "node:path";
import { InputError, type TaskOptions } from "@reverie/base";
import { writeAtomically } from "@reverie/base/node";
import { feedFfmpeg } from "./ffmpeg/encode.js";
import { fileUrl } from "./ffmpeg/process.js";
import { peakOf, requireRate, type Sound } from "./sound/sound.js";

/** Lossy codecs take only some rates, and ffmpeg picks the nearest for all but Vorbis. */
const CODECS: Readonly<Record<string, readonly string[]>> = {
  ".wav": ["-c:a", "pcm_s16le", "-rf64", "auto", "-f", "wav"],
  ".flac": ["-c:a", "flac", "-sample_fmt", "s16", "-f", "flac"],
  ".mp3": ["-c:a", "libmp3lame", "-q:a", "2", "-f", "mp3"],
  ".ogg": ["-af", "aformat=r=8000|16000|22050|32000|44100|48000", "-c:a", "libvorbis", "-q:a", "6", "-f", "ogg"],
  ".opus": ["-c:a", "libopus", "-f", "opus"],
  ".m4a": ["-c:a", "aac", "-f", "ipod"],
};

export interface WrittenSound {
  readonly rate: number;
  readonly samples: number;
  readonly duration: number;
}

/** Refuses a name that `writeSound` would, so that a command can do so before its work. */
export function requireSoundPath(path: string): void {
  if (Object.hasOwn(CODECS, extname(path).toLowerCase())) return;
  throw new InputError(`${path}: cannot write sound under this name; end it in ${Object.keys(CODECS).join(", ")}`);
}

/** Writes one channel in the format that the extension names. The file appears only once complete. */
export async function writeSound(
  path: string,
  sound: Sound | Iterable<Sound> | AsyncIterable<Sound>,
  { signal, onNote }: TaskOptions = {},
): Promise<WrittenSound> {
  requireSoundPath(path);
  const parts = (async function* (): AsyncGenerator<Sound, void> {
    for await (const part of "samples" in sound ? [sound] : sound) if (part.samples.length > 0) yield part;
  })();
  try {
    const first = await parts.next();
    if (first.done) throw new InputError(`${path}: there is no sound to write`);
    const { rate } = first.value;
    requireRate(rate);
    let [samples, peak] = [0, 0];
    async function* bytes(): AsyncGenerator<Uint8Array> {
      for (let next = first; !next.done; next = await parts.next()) {
        const part = next.value.samples;
        if (next.value.rate !== rate) throw new InputError(`${path}: the parts differ in rate; give them all one`);
        [samples, peak] = [samples + part.length, Math.max(peak, peakOf(part))];
        if (!Number.isFinite(peak)) throw new InputError(`${path}: the sound holds samples that are not numbers`);
        yield new Uint8Array(part.map((sample) => Math.max(-1, Math.min(1, sample))).buffer);
      }
    }
    const input = ["-f", "f32le", "-ar", String(rate), "-ac", "1", "-i", "pipe:0"];
    const codec = [...CODECS[extname(path).toLowerCase()], "-fflags", "+bitexact", "-flags", "+bitexact"];
    await writeAtomically(path, (temporary) =>
      feedFfmpeg([...input, ...codec, "-y", fileUrl(temporary)], bytes(), { format: extname(path).slice(1), signal }),
    );
    if (peak > 1.001) onNote?.(`${path}: the sound peaks at ${peak.toFixed(2)}, and was clipped to full scale`);
    return { rate, samples, duration: samples / rate };
  } finally {
    await parts.return();
  }
}

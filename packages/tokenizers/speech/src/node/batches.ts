import { isDeepStrictEqual } from "node:util";
import type { SoundClip, SoundWindow } from "@reverie/datasets";
import { muLawEncode } from "@reverie/media/sound";
import { type Tensor, tensor } from "@reverie/tensor";
import { columnsOf, type FeatureConfig, framesOf, samplesPerCode } from "../config.js";
import { featuresOf, gainFor } from "../features.js";
import type { SpeechBatch } from "../loss.js";
import type { SpeechVqVae } from "../speech.js";

export const speakerOf = ({ labels }: SoundClip): string | undefined => labels.speaker ?? labels.folder;

export const knownSpeakerOf = ({ speakers }: SpeechVqVae, clip: SoundClip): string | undefined =>
  speakers.find((name) => name === speakerOf(clip));

/** A window as the model hears it: at the level that gives its recording peak 1. */
export function hear({ clip, start }: SoundWindow, samples: number): Float32Array {
  const [sound, gain] = [clip.read(start, samples), gainFor(clip.peak)];
  for (let i = 0; i < samples; i++) sound[i] *= gain;
  return sound;
}

/** Windows of `steps` codes. A speaker whom the model does not know counts as unnamed. */
export function batchOf(model: SpeechVqVae, windows: readonly SoundWindow[], steps: number): SpeechBatch {
  const { config } = model;
  const samples = steps * samplesPerCode(config);
  const sounds = windows.map((window) => hear(window, samples));
  const stacked = (settings: FeatureConfig): Tensor => {
    const shape = [framesOf(steps), columnsOf(settings)];
    const data = new Float32Array(sounds.length * shape[0] * shape[1]);
    for (const [i, sound] of sounds.entries())
      data.set(featuresOf(sound, config, settings).data, i * shape[0] * shape[1]);
    return tensor(data, [sounds.length, ...shape]);
  };
  const input = stacked(config.input);
  const batch = {
    input,
    output: isDeepStrictEqual(config.input, config.output) ? input : stacked(config.output),
    speakers: tensor(Int32Array.from(windows, ({ clip }) => model.speakerRow(knownSpeakerOf(model, clip)))),
  };
  if (config.decoder !== "wavenet") return batch;
  const classes = new Int32Array(sounds.length * samples);
  for (const [i, sound] of sounds.entries()) classes.set(muLawEncode(sound), i * samples);
  return { ...batch, classes: tensor(classes, [sounds.length, samples]) };
}

/** How many of a window's samples are its clip's, and not the zeros after a short one. */
export function realSamples({ clip, start }: SoundWindow, samples: number): number {
  return Math.min(samples, clip.samples - start);
}

/** The frames that lie within that many samples. */
export function realFrames(samples: number, hop: number): number {
  return framesOf(Math.max(1, Math.floor(samples / hop)));
}

import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { InputError, type TaskOptions } from "@reverie/base";
import { requireDiskSpace } from "@reverie/base/node";
import { encodeWav, peakOf, requireRate } from "@reverie/media/sound";
import { allOf, mapSplits, type Splits } from "../../catalog.js";
import { requireChoice, requireWhole } from "../../checks.js";
import { SOUND_WORLDS } from "../../names.js";
import { worldKey } from "../../worlds/render.js";
import { numbered, writeOutput } from "../../writers/output.js";
import { paddedReader } from "../clips.js";
import { writeLabels } from "../labels.js";
import type { SoundClip, SoundWorld, SoundWorldOptions } from "../types.js";
import { planTune } from "./tunes.js";
import { planVowels } from "./vowels.js";

export const DEFAULT_RATE = 16_000;

const PLANS = { vowels: planVowels, tunes: planTune };
const PEAK = 0.7;
const SECONDS = { shortest: 0.1, longest: 600 };
/** Sounded clips stay in memory up to this many samples in all, and later ones are sounded at each use. */
const KEPT_SAMPLES = 64e6;

/** A world's clips, each sounded when it is first read. */
export function worldClips(world: SoundWorld, options: SoundWorldOptions, kept = KEPT_SAMPLES): Splits<SoundClip> {
  const { rate = DEFAULT_RATE, clips = 200, seconds = 4, seed = 0 } = options;
  requireChoice("world", world, SOUND_WORLDS);
  requireRate(rate);
  requireWhole({ clips }, 1);
  if (!(seconds >= SECONDS.shortest && seconds <= SECONDS.longest)) {
    throw new InputError(`seconds is ${seconds}; give a length from ${SECONDS.shortest} to ${SECONDS.longest}`);
  }
  const samples = Math.round(seconds * rate);
  let room = kept;
  return mapSplits((split) =>
    Array.from({ length: split === "train" ? clips : Math.max(1, Math.floor(clips / 10)) }, (_, index): SoundClip => {
      const { labels, tiers, play } = PLANS[world](worldKey(seed, split, index), index, seconds);
      let sounded: Float32Array | undefined;
      const sound = (): Float32Array => {
        const whole = new Float32Array(samples);
        play(whole, rate);
        const gain = PEAK / peakOf(whole);
        for (let i = 0; i < samples; i++) whole[i] *= gain;
        room -= samples;
        if (room >= 0) sounded = whole;
        return whole;
      };
      const read = paddedReader(samples, (target, from) =>
        target.set((sounded ?? sound()).subarray(from, from + target.length)),
      );
      const name = `${split}/${numbered(index)}.wav`;
      return { name, samples, offset: 0, sourceSamples: samples, peak: PEAK, labels, tiers, read };
    }),
  );
}

/** Writes `{train,val,test}/00000.wav`, each with its labels and its TextGrid. The folder appears only once complete. */
export async function writeSoundWorld(
  world: SoundWorld,
  out: string,
  options: SoundWorldOptions & TaskOptions & { readonly force?: boolean } = {},
): Promise<{ world: SoundWorld; out: string; clips: Record<string, number>; seconds: number; rate: number }> {
  const { rate = DEFAULT_RATE, force, signal, onProgress } = options;
  const splits = worldClips(world, options, 0);
  const clips = allOf(splits);
  const [{ samples }] = clips;
  await writeOutput({ path: out, kind: "folder", force }, async (temporary) => {
    await requireDiskSpace(out, 2 * samples * clips.length, "lower --clips, --seconds or --rate");
    for (const [i, clip] of clips.entries()) {
      signal?.throwIfAborted();
      const file = join(temporary, clip.name);
      await mkdir(dirname(file), { recursive: true });
      await writeFile(file, encodeWav({ rate, samples: clip.read(0, samples) }));
      await writeLabels(file.slice(0, -".wav".length), { ...clip, seconds: samples / rate });
      onProgress?.({ task: `sounding ${world}`, done: i + 1, total: clips.length });
    }
  });
  return { world, out, clips: mapSplits((split) => splits[split].length), seconds: samples / rate, rate };
}

import { InputError, type TaskOptions } from "@reverie/base";
import { encodeSoundCodes, readSoundCodes, type SoundCodes } from "@reverie/contracts";
import { drawSpectrogram, encodeWav, peakOf, resampleSound, SILENCE, type Sound } from "@reverie/media/sound";
import { Music } from "@reverie/music";
import { snrUnlessSilent } from "@reverie/music/parts";
import { randomKey } from "@reverie/tensor";
import type { JobOf, Loaded, Piece } from "../engine/jobs.js";

/** The notes are below 4 kHz, and would be a thin line in a picture of all that can be heard. */
const PICTURE = { rate: 8000, width: 768, height: 160 };
/** A page holds its sound in memory several times over. */
const LONGEST_SECONDS = 600;

function played(sound: Sound): Piece {
  const picture = drawSpectrogram(resampleSound(sound, Math.min(sound.rate, PICTURE.rate)), PICTURE);
  return { frames: [picture], wav: encodeWav(sound), seconds: sound.samples.length / sound.rate };
}

export async function load(folder: string, options: TaskOptions): Promise<Loaded> {
  const model = await Music.load(folder, options);
  const { rate, bitRate, codebooks, hop } = model;
  const packed = (codes: SoundCodes): Promise<Uint8Array> => encodeSoundCodes("", model, codes);
  async function unpacked({ name, bytes }: JobOf["decode"]["codes"]): Promise<SoundCodes> {
    const stored = await readSoundCodes(new File([new Uint8Array(bytes)], name), model);
    if ((stored.codes.length / codebooks.length) * hop <= LONGEST_SECONDS * rate) return stored;
    throw new InputError(`${name}: holds over ${LONGEST_SECONDS / 60} minutes; use \`reverie music decode\``);
  }
  return {
    info: { input: { frames: 0, size: PICTURE }, codebooks, rate, bitRate, composes: Boolean(model.prior) },
    tasks: {
      async *encode(job, task) {
        const sound = resampleSound(
          { rate: job.rate, samples: new Float32Array(new Uint8Array(job.samples).buffer) },
          rate,
        );
        if (peakOf(sound.samples) < SILENCE) task.onNote?.("the sound is silent");
        const codes = await model.encode(sound, task);
        yield played(sound);
        const copy = await model.decode(codes, task);
        yield { ...played(copy), file: await packed(codes), snr: snrUnlessSilent(sound.samples, copy.samples) };
      },
      async *decode({ codes }, task) {
        const stored = await unpacked(codes);
        yield { ...played(await model.decode(stored, task)), file: await packed(stored) };
      },
      async *compose({ seconds, seed, opening }, task) {
        const codes = await model.generate({
          ...task,
          seconds,
          key: randomKey(seed),
          opening: opening && (await unpacked(opening)),
        });
        yield { ...played(await model.decode(codes, task)), file: await packed(codes) };
      },
    },
    dispose: () => model.dispose(),
  };
}

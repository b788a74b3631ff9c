import type { SoundDataset } from "@reverie/datasets";
import { type Tensor, tensor } from "@reverie/tensor";
import type { HookContext } from "@reverie/train";
import type { DataSettings } from "./presets.js";

/** Random stretches [B, samples], each at a speed and a loudness of its own, and half of them upside down. */
export function variedSounds(
  dataset: SoundDataset,
  { key, batchSize }: HookContext,
  { samples, decibels, semitones }: DataSettings & { readonly samples: number },
): (n: number) => Promise<Tensor> {
  const longest = Math.ceil(samples * 2 ** (semitones / 12)) + 1;
  const loader = dataset.loader({ key, batchSize, samples: longest });
  return async (n) => {
    const source = await loader.batch(n).sound.floats();
    const [random, values] = [key.fold("variation").fold(n).random(), new Float32Array(batchSize * samples)];
    for (let b = 0; b < batchSize; b++) {
      const speed = 2 ** (random.uniform(-semitones, semitones) / 12);
      const gain = 10 ** (random.uniform(-decibels, decibels) / 20) * (random.integer(2) ? -1 : 1);
      for (let i = 0; i < samples; i++) {
        const whole = Math.floor(i * speed);
        const at = b * longest + whole;
        values[b * samples + i] = gain * (source[at] + (i * speed - whole) * (source[at + 1] - source[at]));
      }
    }
    return tensor(values, [batchSize, samples]);
  };
}

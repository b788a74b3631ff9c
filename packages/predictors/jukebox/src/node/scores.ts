import { mean } from "@reverie/base";
import type { SoundDataset, Split } from "@reverie/datasets";
import { frequencyBits } from "@reverie/music/node";
import { SignalToNoise } from "@reverie/music/parts";
import { compile } from "@reverie/tensor";
import type { Level } from "../config.js";
import type { Jukebox } from "../jukebox.js";
import { priorLoss } from "../loss.js";
import { type PriorBatch, WindowEncoder } from "./batches.js";

const COUNTED_WINDOWS = 256;

/** In decibels, over stretches of sound that go through one level. */
export async function levelSnr({ vqvae }: Jukebox, level: Level, stretches: readonly Float32Array[]): Promise<number> {
  const sums = new SignalToNoise();
  for (const samples of stretches) sums.add(samples, await vqvae.decode(await vqvae.encode(samples, level), level));
  return sums.decibels;
}

/** Encodes up to `limit` windows of a split once. `bits` scores the prior on them, and `frequencies` is its baseline. */
export async function levelJudge(
  model: Jukebox,
  level: Level,
  dataset: SoundDataset,
  split: Split,
  limit: number,
): Promise<{ frequencies: number; bits(): Promise<number> }> {
  const encoder = new WindowEncoder(model, level);
  const [held, seen] = [
    await encoder.sweep(dataset, split, limit),
    await encoder.sweep(dataset, "train", COUNTED_WINDOWS),
  ];
  await encoder.dispose();
  const codesOf = async (batches: readonly PriorBatch[]): Promise<number[]> =>
    (await Promise.all(batches.map(({ codes }) => codes.ints()))).flatMap((codes) => [...codes]);
  return {
    frequencies: frequencyBits(await codesOf(seen), await codesOf(held), [model.vqvae.size]),
    async bits() {
      const score = compile((batch: PriorBatch) => priorLoss(encoder.prior, batch.codes, batch).metrics.bits);
      const all: number[] = [];
      for (const batch of held) all.push(await (await score(batch)).item());
      await score.dispose();
      return mean(all);
    },
  };
}

import type { SoundDataset, Split } from "@reverie/datasets";
import { compile, type Tensor, tensor } from "@reverie/tensor";
import { priorLoss } from "../loss.js";
import type { Music } from "../music.js";
import type { Prior } from "../network/prior.js";
import { frequencyBits, stretchesOf } from "./scores.js";

const COUNTED_WINDOWS = 128;

export interface PriorJudge {
  /** Bits a code with no prior, and by the codes' frequencies in the training data. */
  readonly baselines: { readonly uniform: number; readonly frequencies: number };
  /** Bits a code by the prior's present weights. */
  bits(): Promise<number>;
}

/** Encodes up to `limit` windows of a split once, so that the prior can be scored on them again and again. */
export async function priorJudge(
  model: Music,
  prior: Prior,
  dataset: SoundDataset,
  split: Split,
  limit: number,
): Promise<PriorJudge> {
  const { codebooks, hop, codec } = model;
  const encode = async (from: Split, count: number): Promise<Int32Array[]> => {
    const windows: Int32Array[] = [];
    for (const samples of stretchesOf(dataset, from, prior.config.context * hop, count)) {
      windows.push((await model.encode({ rate: dataset.rate, samples })).codes);
    }
    return windows;
  };
  const joined = (windows: readonly Int32Array[]): number[] => windows.flatMap((codes) => [...codes]);
  const held = await encode(split, limit);
  const [seen, all] = [joined(await encode("train", COUNTED_WINDOWS)), joined(held)];
  return {
    baselines: { uniform: Math.log2(codebooks[0]), frequencies: frequencyBits(seen, all, codebooks) },
    async bits() {
      const score = compile((codes: Tensor) => priorLoss(prior, codec, codes).metrics.bits);
      let sum = 0;
      for (const codes of held)
        sum +=
          codes.length *
          (await (await score(tensor(codes, [1, codes.length / codebooks.length, codebooks.length]))).item());
      await score.dispose();
      return sum / all.length;
    },
  };
}

import { mapOverRanks, type TaskOptions } from "@reverie/base";
import { type Caption, readShapes } from "@reverie/datasets";
import { tensorToClips } from "@reverie/media";
import type { Key, Tensor } from "@reverie/tensor";
import type { TextToVideo } from "../model.js";

const BATCH = 16;

export interface ScoreOptions extends TaskOptions {
  readonly key: Key;
}

/** What the checker sees in one sample of each prompt. It is given the pixels and nothing else. */
export async function watch(model: TextToVideo, prompts: readonly string[], options: ScoreOptions): Promise<Caption[]> {
  const firsts = [...prompts.keys()].filter((index) => index % BATCH === 0);
  const seen = await mapOverRanks(firsts, async (first) => {
    options.signal?.throwIfAborted();
    options.onProgress?.({ task: "scoring", done: first, total: prompts.length });
    const batch = Array.from({ length: BATCH }, (_, i) => prompts[(first + i) % prompts.length]);
    const clips = await tensorToClips(await model.generate(batch, { key: options.key.fold(first) }));
    return clips.slice(0, prompts.length - first).map(readShapes);
  });
  return seen.flat();
}

/** The root mean square difference of each clip of a batch from one clip. */
export async function distances(clips: Tensor, from: Float32Array): Promise<number[]> {
  const values = await clips.floats();
  return Array.from({ length: clips.shape[0] }, (_, clip) => {
    let sum = 0;
    for (let i = 0; i < from.length; i++) sum += (values[clip * from.length + i] - from[i]) ** 2;
    return Math.sqrt(sum / from.length);
  });
}

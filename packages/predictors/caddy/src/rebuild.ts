import type { Frame } from "@reverie/media";
import { clipsToTensor, tensorToClips } from "@reverie/media/frames";
import type { Key } from "@reverie/tensor";
import type { Caddy, InferredActions } from "./caddy.js";

export interface RebuildOptions {
  /** Real frames that the model sees before it has only its own. */
  readonly context: number;
  /** Frames at the start of each clip that only fill the first observations' stacks. */
  readonly history?: number;
  /** Also tell it how each real step differs from its action. */
  readonly variations?: boolean;
  /** Play these, [B][T − 1], in place of the inferred ones. */
  readonly actions?: readonly (readonly number[])[];
  readonly key?: Key;
}

/** Plays clips again by the actions inferred from them. Each new clip is the real first frame and T − 1 predictions. */
export async function rebuild(
  model: Caddy,
  clips: readonly (readonly Frame[])[],
  { context, history = 0, variations = false, actions, key }: RebuildOptions,
): Promise<InferredActions & { readonly clips: Frame[][] }> {
  const inferred = await model.inferActions(clipsToTensor(clips), { key, history });
  const centroids = await model.network.centroids.floats();
  const upTo = (t: number) =>
    clipsToTensor(clips.map((clip) => clip.slice(0, history + t + 1).slice(-model.input.frames)));
  const game = await model.start(upTo(0));
  const rebuilt = clips.map((clip) => [clip[history]]);
  for (let t = 0; t < inferred.actions[0].length; t++) {
    if (t > 0 && t < context) await game.correct(upTo(t));
    const controls = (actions ?? inferred.actions).map((row, b) => {
      const variation = inferred.directions[b][t].map(
        (value, d, all) => value - centroids[(row[t] - 1) * all.length + d],
      );
      return { action: row[t], variation: variations ? variation : undefined };
    });
    for (const [b, [frame]] of (await tensorToClips(await game.step(controls))).entries()) rebuilt[b].push(frame);
  }
  return { ...inferred, clips: rebuilt };
}

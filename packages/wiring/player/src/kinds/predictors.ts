import type { Playable, Predictor, Tokenizer } from "@reverie/contracts";
import { clipsToTensor, type Frame, tensorToClips } from "@reverie/media/frames";
import { randomKey, type Tensor } from "@reverie/tensor";
import type { Loaded, Tasks } from "../engine/jobs.js";

/** video [1, 3, T, H, W] -> its T frames */
export const framesOf = async (video: Tensor): Promise<Frame[]> => (await tensorToClips(video))[0];

/** Frees a predictor, and the tokenizer that was loaded for it. */
export async function disposeBoth(model: { dispose(): Promise<void>; readonly tokenizer?: Tokenizer }): Promise<void> {
  await model.dispose();
  await model.tokenizer?.dispose?.();
}

export function resetting(model: Pick<Playable<never>, "reset">): Tasks["reset"] {
  return async function* ({ opening, seed }) {
    const first = await model.reset({ opening: opening && clipsToTensor([opening]), key: randomKey(seed) });
    yield { frames: await framesOf(first) };
  };
}

export function continuing(model: Predictor & { readonly tokenizer?: Tokenizer }): Loaded {
  return {
    info: { input: model.input },
    tasks: {
      async *continue({ opening, frames, seed }, { signal }) {
        const given = clipsToTensor([opening.slice(-model.input.frames)]);
        for await (const run of model.rollout(given, { frames, key: randomKey(seed), signal })) {
          yield { frames: await framesOf(run) };
        }
      },
    },
    dispose: () => disposeBoth(model),
  };
}

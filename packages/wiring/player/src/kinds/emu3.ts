import { Emu3 } from "@reverie/emu3";
import { tensorToClips } from "@reverie/media/frames";
import { randomKey } from "@reverie/tensor";
import type { Loader } from "../engine/jobs.js";
import { disposeBoth } from "./predictors.js";
import { withTokenizer } from "./tokenizers.js";

export const load: Loader = async (folder, options) => {
  const model = await Emu3.load(folder, await withTokenizer(folder, options));
  const { words, examples } = model.parts.language ?? {};
  return {
    info: { input: { ...model.input, frames: 0 }, words, prompts: examples },
    tasks: {
      async *prompt({ prompt, count, seed }, task) {
        const clips = await tensorToClips(await model.clip(prompt, { ...task, key: randomKey(seed), count }));
        yield* clips.map((frames) => ({ frames, caption: prompt }));
      },
    },
    dispose: () => disposeBoth(model),
  };
};

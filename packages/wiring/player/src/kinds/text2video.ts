import type { TaskOptions } from "@reverie/base";
import { tensorToClips } from "@reverie/media/frames";
import { randomKey } from "@reverie/tensor";
import { TextToVideo } from "@reverie/text2video";
import type { Loaded } from "../engine/jobs.js";

export async function load(folder: string, options: TaskOptions): Promise<Loaded> {
  const model = await TextToVideo.load(folder, options);
  const { words, examples } = model.language;
  return {
    info: { input: { ...model.input, frames: 0 }, words, prompts: examples },
    tasks: {
      async *prompt({ prompt, count, seed }) {
        const request = { key: randomKey(seed), count };
        const captions = model.sentences(prompt, request);
        const clips = await tensorToClips(await model.generate(prompt, request));
        yield* clips.map((frames, i) => ({ frames, caption: captions[i] }));
      },
    },
    dispose: () => model.dispose(),
  };
}

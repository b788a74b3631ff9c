import type { TaskOptions } from "@reverie/base";
import { Yoda } from "@reverie/yoda";
import type { Loaded } from "../engine/jobs.js";
import { disposeBoth, framesOf, resetting } from "./predictors.js";
import { withTokenizer } from "./tokenizers.js";

export async function load(folder: string, options: TaskOptions): Promise<Loaded> {
  const model = await Yoda.load(folder, await withTokenizer(folder, options));
  const { input, largestMove, openings } = model;
  return {
    info: { input, largestMove, openings: openings?.shape[0] },
    tasks: {
      reset: resetting(model),
      async *push({ moves }) {
        yield { frames: await framesOf(await model.step(moves)) };
      },
    },
    dispose: () => disposeBoth(model),
  };
}

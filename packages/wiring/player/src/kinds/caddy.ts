import type { TaskOptions } from "@reverie/base";
import { arrowActions, Caddy } from "@reverie/caddy";
import { full } from "@reverie/tensor";
import type { Loaded } from "../engine/jobs.js";
import { framesOf, resetting } from "./predictors.js";

export async function load(folder: string, options: TaskOptions): Promise<Loaded> {
  const model = await Caddy.load(folder, options);
  const { input, motions, openings, config } = model;
  options.onProgress?.({ task: "warming up", done: 0 });
  // A step on a blank frame compiles the graphs, which the first key would otherwise wait for.
  await (await model.start(full([1, 3, input.frames, input.size.height, input.size.width], 0))).step(1);
  return {
    info: { input, motions, actions: config.actions, arrows: arrowActions(motions), openings: openings.length },
    tasks: {
      reset: resetting(model),
      async *act({ action }) {
        yield { frames: await framesOf(await model.step(action)) };
      },
    },
    dispose: () => model.dispose(),
  };
}

import type { TaskOptions } from "@reverie/base";
import { hypothetical, picture, segment, track, Zwm } from "@reverie/zwm";
import type { Loaded } from "../engine/jobs.js";

export async function load(folder: string, options: TaskOptions): Promise<Loaded> {
  const model = await Zwm.load(folder, options);
  const { resolution } = model.config;
  const fps = model.preprocessing?.fps;
  const size = { width: resolution, height: resolution };
  return {
    info: { input: { frames: 1, size, fps: typeof fps === "number" ? fps : undefined } },
    tasks: {
      async *move({ frame, moves }, { signal }) {
        const pairs = moves.map(({ x, y, dx, dy }) => ({ from: { x, y }, to: { x: x + dx, y: y + dy } }));
        yield { frames: [picture(await hypothetical(model, frame, pairs, { signal }))] };
      },
      async *segment({ frame, point, seed }, task) {
        const { data } = await segment(model, frame, point, { ...task, seed });
        yield { frames: [], mask: data };
      },
      async *track({ frames, points, seed }, { signal }) {
        for await (const found of track(model, frames, points, { signal, seed }))
          yield { frames: [], points: found.points };
      },
    },
    dispose: () => model.dispose(),
  };
}

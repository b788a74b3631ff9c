import { concat, randomKey } from "../../packages/core/tensor/dist/index.js";
import { readVideo } from "../../packages/data/media/dist/index.js";

/** Two frames that a predictor makes after the first two of a clip, the same every time. */
export async function continuation(predictor, clip) {
  const runs = [];
  const opening = await readVideo(clip, { frames: 2 });
  for await (const run of predictor.rollout(opening, { frames: 2, key: randomKey(1) })) runs.push(run);
  const video = concat(runs, 2);
  return { shape: video.shape, pixels: [...(await video.floats())] };
}

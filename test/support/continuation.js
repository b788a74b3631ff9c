import { encodeVideo } from "../../packages/core/contracts/dist/index.js";
import { concat, randomKey } from "../../packages/core/tensor/dist/index.js";
import { readVideo } from "../../packages/data/media/dist/index.js";

/**
 * Two frames that a prior makes after the first two of a clip, the same every time. Its surprise at the whole clip
 * shows a change of weights too small to change a drawn code.
 */
export async function continuation(prior, clip) {
  const runs = [];
  const opening = await readVideo(clip, { frames: 2 });
  for await (const run of prior.rollout(opening, { frames: 2, key: randomKey(1) })) runs.push(run);
  const video = concat(runs, 2);
  const codes = await encodeVideo(prior.tokenizer, await readVideo(clip));
  // Emu3 scores tokens, for which any small numbers can stand.
  const surprise = prior.surprise?.({ codes }) ?? prior.network.forward(codes.reshape([1, -1])).slice(1, -1);
  return { shape: video.shape, pixels: [...(await video.floats())], surprise: [...(await surprise.floats())] };
}

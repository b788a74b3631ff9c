import { averagePool, perFrame, upsample } from "@reverie/nn";
import { compile, concat, type Tensor } from "@reverie/tensor";

export const SIZE = { width: 16, height: 16 };
export const SMALL = { architecture: "convolution", width: 8, midDepth: 1, sequenceLength: 3 } as const;

/** Its latents are the frames themselves, made smaller, so a test can read them. */
export function shrinker(factor = 4) {
  const tokenizer = {
    encoded: 0,
    spec: { stride: [1, factor, factor] as const, window: 1, latentWidth: 3 },
    preprocessing: { size: SIZE },
    identity: () => `shrinker ${factor}`,
    encodeLatents(video: Tensor) {
      tokenizer.encoded += video.shape[0];
      return shrink(video);
    },
    decodeLatents: compile((latents: Tensor) => perFrame(latents, (images) => upsample(images, factor))),
  };
  const shrink = compile((video: Tensor) => perFrame(video, (images) => averagePool(images, { kernel: factor })));
  return tokenizer;
}

export async function whole(rollout: AsyncIterable<Tensor>) {
  const runs = [];
  for await (const run of rollout) runs.push(run);
  return concat(runs, 2);
}

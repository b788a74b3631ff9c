import type { Tokenizer } from "@reverie/contracts";
import type { Dataset } from "@reverie/datasets";
import { type Frame, tensorToClips } from "@reverie/media";
import { psnr } from "@reverie/metrics";
import type { Tensor } from "@reverie/tensor";
import type { Recipe } from "@reverie/train";
import { collage } from "./collage.js";
import type { DataSettings } from "./data.js";
import { randomPatches } from "./patches.js";
import { pooledPsnr, reconstruct, stillFrame, sweep } from "./scores.js";

/** Validation reads about this many pixels, so that it stays a small part of a run. */
const VALIDATION_PIXELS = 2 ** 19;
const PREVIEW_WINDOWS = 8;

type Parts = Required<Pick<Recipe<{ readonly video: Tensor }>, "batches" | "validation" | "preview">>;

/** The parts of a recipe that are the same for every tokenizer. */
export async function reconstructionRecipe(tokenizer: Tokenizer, dataset: Dataset, data: DataSettings): Promise<Parts> {
  const { window, stride } = tokenizer.spec;
  const { patch, flip, reverse, colour } = data;
  const limit = Math.max(PREVIEW_WINDOWS, Math.floor(VALIDATION_PIXELS / (window * dataset.width * dataset.height)));
  const score = async (show: (video: Tensor) => Tensor | Promise<Tensor>): Promise<number> => {
    const perFrame: number[] = [];
    for await (const video of sweep(dataset, "validating", { split: "val", window, limit })) {
      perFrame.push(...(await psnr(await show(video), video)));
    }
    return pooledPsnr(perFrame);
  };
  const still = await stillFrame(sweep(dataset, "averaging frames", { split: "train", window, limit }));

  return {
    batches({ key, batchSize }) {
      const loader = dataset.loader({ key, batchSize, frames: window, augment: { flip, reverse, colour } });
      return {
        async batch(n) {
          const { video: plain } = await loader.batch(n);
          const video = data.collage ? await collage(plain, data.collage, key.fold("collage").fold(n)) : plain;
          return { video: patch ? await randomPatches(video, patch, stride, key.fold("patches").fold(n)) : video };
        },
        dispose: () => loader.dispose(),
      };
    },
    validation: {
      metric: "psnr",
      goal: "max",
      baselines: { psnr: { "still mean frame": await score(still.show) } },
      run: async () => ({ psnr: await score((video) => reconstruct(tokenizer, video)) }),
    },
    async preview() {
      const [real, reconstructed]: Frame[][][] = [[], []];
      for await (const video of sweep(dataset, "previewing", { split: "val", window, limit: PREVIEW_WINDOWS })) {
        real.push(...(await tensorToClips(video)));
        reconstructed.push(...(await tensorToClips(await reconstruct(tokenizer, video))));
      }
      const title = "Validation footage above, its reconstruction below";
      return [{ title, video: [...real, ...reconstructed], columns: real.length, fps: dataset.fps }];
    },
  };
}

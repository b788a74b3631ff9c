import type { Dataset } from "@reverie/datasets";
import { clipsToTensor } from "@reverie/media";
import type { PerceptualDistance } from "@reverie/metrics";
import type { Tensor } from "@reverie/tensor";
import type { Recipe } from "@reverie/train";
import { batchOf } from "../figure/glimpse.js";
import { type FigureBatch, figureLoss } from "../figure/loss.js";
import type { FigureNetwork } from "../figure/network.js";
import { longestClip, weightsFor } from "../objective.js";
import { jointDistribution, paperLoss } from "../paper/loss.js";
import type { PaperNetwork } from "../paper/network.js";
import { fullPass, pretrainingPass, stackFrames } from "../paper/passes.js";
import { stageAt, temperatureAt } from "../paper/schedule.js";
import { readClips } from "./clips.js";
import type { CaddyPreset } from "./presets.js";
import type { Survey } from "./survey.js";

/** The part of a recipe in which the two networks differ. */
export type Learning<Batch> = Pick<Recipe<Batch>, "batches" | "objectives" | "phase" | "auxiliary">;

/** The encoder and decoder need more examples than the dynamics. */
const STILLS_PER_CLIP = 4;

export function figureLearning(
  network: FigureNetwork,
  { tracks, window }: Survey,
  { loss, schedule }: CaddyPreset,
  perceptual?: PerceptualDistance,
): Learning<FigureBatch> {
  const frames = longestClip(schedule);
  const all = tracks.flat();
  const starts = tracks.flatMap((run) => run.slice(frames - 1).map((_, start) => ({ run, start })));
  return {
    batches: ({ key, batchSize }) => ({
      batch(n) {
        const random = key.fold(n).random();
        const draw = <T>(from: readonly T[], length: number): T[] =>
          Array.from({ length }, () => from[random.integer(from.length)]);
        const [stills, clips] = [draw(all, STILLS_PER_CLIP * batchSize), draw(starts, batchSize)];
        const moments = Array.from({ length: frames }, (_, t) => clips.map(({ run, start }) => run[start + t].glimpse));
        const moving = batchOf(moments.flat(), window);
        return {
          stills: batchOf(
            stills.map(({ glimpse }) => glimpse),
            window,
          ),
          backdrops: batchOf(
            stills.map(({ backdrop }) => backdrop),
            window,
          ).pixels,
          clips: { ...moving, position: moving.position.reshape([frames, batchSize, 2]) },
        };
      },
    }),
    objectives: [
      {
        loss: (batch, { key }) => figureLoss(network, batch, { weights: weightsFor(loss), perceptual }, key),
        adamOnly: /^encoder\.convs\.0\.|\.output\.|^decoder\.input\./,
      },
    ],
  };
}

export function paperLearning(
  network: PaperNetwork,
  dataset: Dataset,
  { loss: settings, schedule, data: { skip }, actions }: CaddyPreset,
  perceptual?: PerceptualDistance,
): Learning<{ readonly video: Tensor }> {
  const joint = jointDistribution(actions);
  const shape = { frames: longestClip(schedule), skip, history: network.stack - 1 };
  return {
    auxiliary: { joint },
    batches(options) {
      const loader = dataset.loader({ ...options, ...shape });
      if (shape.history === 0) return loader;
      return {
        batch: async (n) => ({
          video: clipsToTensor(await readClips(dataset, (await loader.batch(n)).windows, shape)),
        }),
        dispose: () => loader.dispose(),
      };
    },
    phase(progress) {
      const { pretraining, frames, context } = stageAt(schedule, progress);
      return pretraining ? `pretraining ${frames}` : `full ${frames} ${context}`;
    },
    objectives: [
      {
        loss({ video }, { key, mode, phase, progress }) {
          const [pass, frames, context] = phase.split(" ");
          const taken = video.slice(2, 0, shape.history + Number(frames)).rearrange("b c t h w -> b t c h w");
          const clip = stackFrames(taken, network.stack);
          const options = { ...settings, key, mode, temperature: temperatureAt(schedule, progress) };
          const result =
            pass === "full"
              ? fullPass(network, clip, Number(context), options)
              : pretrainingPass(network, clip, options);
          return paperLoss(result, clip, { settings, joint, perceptual });
        },
        adamOnly: /^representation_network\.conv1\.|_fc\.|final_blocks|initial_hidden/,
      },
    ],
  };
}

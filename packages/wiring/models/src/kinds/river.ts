import type { Dataset } from "@reverie/datasets";
import { detectRiver, River } from "@reverie/river";
import type { RiverScoreOptions } from "@reverie/river/node";
import { riverPreset, spanOf } from "@reverie/river/parts";
import type { PredictorKind } from "../kind.js";
import { autoencoderOf, flowData, flowPlan, withRefiner } from "./flow.js";

const onNode = (): Promise<typeof import("@reverie/river/node")> => import("@reverie/river/node");

export const river: PredictorKind<River, Dataset> = {
  presets: new URL("../presets/", import.meta.resolve("@reverie/river")),
  tokenizer: "vae",
  detect: detectRiver,
  translate: riverPreset,
  load: River.load,
  import: async (checkpoint, options) =>
    River.import(checkpoint, { ...options, tokenizer: await autoencoderOf(checkpoint, options) }),
  plan: async (preset) =>
    flowPlan((await onNode()).RiverPreset, preset, (settings, parts) => new River(settings, parts)),
  window: ({ config }, { given = config.givenFrames, frames = 1 }: RiverScoreOptions) => spanOf(config, given + frames),
  openData: flowData("RIVER"),
  train: async (options) => (await onNode()).trainRiver(options),
  evaluate: (model, data, options) =>
    withRefiner(options, async (refiner) =>
      (await onNode()).evaluateRiver(model, data, { clips: options.limit, ...options, refiner }),
    ),
  network: (model) => model,
};

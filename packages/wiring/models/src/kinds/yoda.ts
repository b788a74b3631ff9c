import type { Dataset } from "@reverie/datasets";
import { spanOf } from "@reverie/river/parts";
import { detectYoda, Yoda, yodaPreset } from "@reverie/yoda";
import type { YodaScoreOptions } from "@reverie/yoda/node";
import type { PredictorKind } from "../kind.js";
import { autoencoderOf, flowData, flowPlan } from "./flow.js";

const onNode = (): Promise<typeof import("@reverie/yoda/node")> => import("@reverie/yoda/node");

export const yoda: PredictorKind<Yoda, Dataset> = {
  presets: new URL("../presets/", import.meta.resolve("@reverie/yoda")),
  tokenizer: "vae",
  detect: detectYoda,
  translate: yodaPreset,
  load: Yoda.load,
  import: async (checkpoint, options) =>
    Yoda.import(checkpoint, { ...options, tokenizer: await autoencoderOf(checkpoint, options) }),
  plan: async (preset) =>
    flowPlan((await onNode()).YodaPreset, preset, ({ flowModel, ...settings }, parts) => new Yoda(settings, parts)),
  window: ({ config }, { frames = 1 }: YodaScoreOptions) => spanOf(config, 1 + frames),
  openData: flowData("YODA"),
  train: async (options) => (await onNode()).trainYoda(options),
  evaluate: async (model, data, options) =>
    (await onNode()).evaluateYoda(model, data, { clips: options.limit, ...options }),
  network: (model) => model,
};

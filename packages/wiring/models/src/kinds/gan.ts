import { parseSettings } from "@reverie/base";
import { Gan } from "@reverie/gan";
import { likeTraining } from "../footage.js";
import type { StandaloneKind } from "../kind.js";

const onNode = (): Promise<typeof import("@reverie/gan/node")> => import("@reverie/gan/node");

export const gan: StandaloneKind<Gan> = {
  presets: new URL("../presets/", import.meta.resolve("@reverie/gan")),
  load: Gan.load,
  async create({ value, source }) {
    const { critic, loss, data, training, ...settings } = parseSettings((await onNode()).GanPreset, value, source);
    return new Gan(settings);
  },
  train: async (options) => (await onNode()).trainGan(options),
  evaluate: (model, options) => likeTraining(model, options, async (like) => (await onNode()).evaluateGan(model, like)),
  network: (model) => model.generator,
};

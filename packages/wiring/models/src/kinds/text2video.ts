import { parseSettings } from "@reverie/base";
import { TextToVideo } from "@reverie/text2video";
import { likeTraining } from "../footage.js";
import type { StandaloneKind } from "../kind.js";

const onNode = (): Promise<typeof import("@reverie/text2video/node")> => import("@reverie/text2video/node");

export const text2video: StandaloneKind<TextToVideo> = {
  presets: new URL("../presets/", import.meta.resolve("@reverie/text2video")),
  load: TextToVideo.load,
  async create({ value, source }) {
    const { data, loss, training, ...settings } = parseSettings((await onNode()).TextToVideoPreset, value, source);
    // The words come from the captions, which a preset has none of.
    return new TextToVideo(settings, { words: ["word"] });
  },
  train: async (options) => (await onNode()).trainTextToVideo(options),
  evaluate: (model, options) =>
    likeTraining(model, options, async (like) => (await onNode()).evaluateTextToVideo(model, like)),
  network: (model) => model.network,
};

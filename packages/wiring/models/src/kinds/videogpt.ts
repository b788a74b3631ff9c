import { parseSettings } from "@reverie/base";
import { periodOf } from "@reverie/priors";
import type { CodeFile } from "@reverie/priors/node";
import { detectVideoGpt, VideoGpt } from "@reverie/videogpt";
import type { PredictorKind } from "../kind.js";
import { withFlags } from "./lightning.js";
import { importVqVae } from "./vqvae.js";

const onNode = (): Promise<typeof import("@reverie/videogpt/node")> => import("@reverie/videogpt/node");

export const videogpt: PredictorKind<VideoGpt, CodeFile> = {
  presets: new URL("../presets/", import.meta.resolve("@reverie/videogpt")),
  tokenizer: "vqvae",
  detect: detectVideoGpt,
  load: VideoGpt.load,
  async import(checkpoint, options) {
    const { config, tokenizer = await importVqVae(checkpoint, options) } = options;
    return VideoGpt.import(withFlags(checkpoint, config), { ...options, tokenizer });
  },
  async plan({ value, source }) {
    const { training, tokenizer, tokenizerShare, ...settings } = parseSettings(
      (await onNode()).VideoGptPreset,
      value,
      source,
    );
    return {
      window: settings.sequenceLength,
      tokenizerShare,
      create: (tokenizer, data) => new VideoGpt(settings, { tokenizer, data }),
    };
  },
  window: (model) => model.config.sequenceLength,
  openData: async (path, options) => (await import("@reverie/priors/node")).openCodeData(path, options),
  train: async (options) => (await onNode()).trainVideoGpt(options),
  evaluate: async (model, data, options) => (await import("@reverie/priors/node")).evaluatePrior(model, data, options),
  async sampleCodes(model, opening, options) {
    const start = opening && (await model.encodeOpening(opening));
    const [known, period] = [start?.prefix?.shape[1] ?? 0, periodOf(model)];
    const wanted = known + options.frames / (model.tokenizer?.spec.stride[0] ?? 1);
    // Only whole windows can be decoded.
    return model.sample({ ...options, ...start, frames: Math.ceil(wanted / period) * period - known });
  },
  network: (model) => model,
};

import { parseSettings } from "@reverie/base";
import { encodeVideo } from "@reverie/contracts";
import { detectPixelCnn, PixelCnn } from "@reverie/pixelcnn";
import { periodOf } from "@reverie/priors";
import type { CodeFile } from "@reverie/priors/node";
import type { PredictorKind } from "../kind.js";
import { planFirstStage } from "../presets.js";

const onNode = (): Promise<typeof import("@reverie/pixelcnn/node")> => import("@reverie/pixelcnn/node");

export const pixelcnn: PredictorKind<PixelCnn, CodeFile> = {
  presets: new URL("../presets/", import.meta.resolve("@reverie/pixelcnn")),
  tokenizer: "vqvae",
  detect: detectPixelCnn,
  load: PixelCnn.load,
  import: PixelCnn.import,
  async plan({ value, source }) {
    const { PixelCnnPreset, pixelCnnWindow } = await onNode();
    const { training, tokenizer, tokenizerShare, ...settings } = parseSettings(PixelCnnPreset, value, source);
    const { untrained } = await planFirstStage(pixelcnn, { value, source });
    return {
      window: pixelCnnWindow(settings, untrained),
      tokenizerShare,
      create: (tokenizer, data) => new PixelCnn(settings, { tokenizer, data }),
    };
  },
  window: ({ grid, tokenizer }) => grid[0] * (tokenizer?.spec.stride[0] ?? 1),
  openData: async (path, options) => (await import("@reverie/priors/node")).openCodeData(path, options),
  train: async (options) => (await onNode()).trainPixelCnn(options),
  evaluate: async (model, data, options) => (await import("@reverie/priors/node")).evaluatePrior(model, data, options),
  async sampleCodes(model, opening, options) {
    const { tokenizer } = model;
    const prefix = opening && tokenizer && (await encodeVideo(tokenizer, opening));
    // Only whole windows can be decoded.
    const frames = Math.ceil(options.frames / (tokenizer?.spec.window ?? 1)) * periodOf(model);
    return model.sample({ ...options, prefix, frames });
  },
  network: (model) => model,
};

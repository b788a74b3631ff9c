import { parseSettings } from "@reverie/base";
import { detectSpeech, SpeechVqVae } from "@reverie/speech";
import type { StandaloneKind } from "../kind.js";

const onNode = (): Promise<typeof import("@reverie/speech/node")> => import("@reverie/speech/node");

export const speech: StandaloneKind<SpeechVqVae> = {
  presets: new URL("../presets/", import.meta.resolve("@reverie/speech")),
  detect: detectSpeech,
  load: SpeechVqVae.load,
  import: async (checkpoint, options) => (await onNode()).importWithSettings(checkpoint, options),
  async create(preset) {
    const { readSpeechPreset, SpeechPreset } = await onNode();
    const { value, source } = await readSpeechPreset(preset, {});
    const { window, epochs, loss, record, training, ...settings } = parseSettings(SpeechPreset, value, source);
    return new SpeechVqVae(settings);
  },
  train: async (options) => (await onNode()).trainSpeech({ ...options, data: String(options.data) }),
  evaluate: async (model, options) => (await onNode()).evaluateSpeech(model, { ...options, run: options.location }),
  network: (model) => model.network,
};

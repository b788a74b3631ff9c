import { InputError, parseSettings } from "@reverie/base";
import type { Dataset } from "@reverie/datasets";
import { detectEmu3, Emu3, Emu3Tokenizer } from "@reverie/emu3";
import type { PredictorKind, TokenizerKind } from "../kind.js";

const onNode = (): Promise<typeof import("@reverie/emu3/node")> => import("@reverie/emu3/node");
const presets = new URL("../presets/", import.meta.resolve("@reverie/emu3"));

export const emu3vq: TokenizerKind<Emu3Tokenizer> = {
  presets: new URL("tokenizer/", presets),
  load: Emu3Tokenizer.load,
  create: async (preset) => (await onNode()).planTokenizer(preset).tokenizer,
  train: async (options) => (await onNode()).trainEmu3Tokenizer(options),
  network: (model) => model.network,
};

export const emu3: PredictorKind<Emu3, Dataset> = {
  presets,
  tokenizer: "emu3vq",
  detect: detectEmu3,
  load: Emu3.load,
  import(checkpoint, options) {
    if (options.config)
      throw new InputError("--config: this model's settings are the config.json beside its weights; leave it out");
    return Emu3.import(checkpoint, options);
  },
  importTokenizer: Emu3Tokenizer.import,
  async plan({ value, source }) {
    const { Emu3Preset, createEmu3 } = await onNode();
    const preset = parseSettings(Emu3Preset, value, source);
    return {
      window: preset.frames,
      tokenizerShare: preset.tokenizerShare,
      create: (tokenizer, dataset) => createEmu3(preset, { tokenizer, dataset }),
    };
  },
  window: (model) => model.config.frames,
  openData: async (path, options) => (await onNode()).openEmu3Data(path, options),
  train: async (options) => (await onNode()).trainEmu3(options),
  evaluate: async (model, data, options) => (await onNode()).evaluateEmu3(model, data, options),
  network: (model) => model.network,
};

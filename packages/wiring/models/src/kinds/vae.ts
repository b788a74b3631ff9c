import { parseSettings } from "@reverie/base";
import { Vae } from "@reverie/vae";
import type { TokenizerKind } from "../kind.js";

const onNode = (): Promise<typeof import("@reverie/vae/node")> => import("@reverie/vae/node");

export const vae: TokenizerKind<Vae> = {
  presets: new URL("../presets/", import.meta.resolve("@reverie/vae")),
  load: Vae.load,
  async create({ value, source }) {
    const { data, training, ...settings } = parseSettings((await onNode()).VaePreset, value, source);
    return Object.assign(new Vae(settings), { preprocessing: { size: settings.image ?? data.size } });
  },
  train: async (options) => (await onNode()).trainVae(options),
  async evaluate(model, dataset, options) {
    return model.config.noise > 0
      ? { denoising: await (await onNode()).evaluateDenoising(model, dataset, options) }
      : {};
  },
  network: (model) => model.network,
};

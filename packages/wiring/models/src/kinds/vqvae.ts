import { parseSettings } from "@reverie/base";
import type { Checkpoint } from "@reverie/checkpoint";
import { detectVqVae, VqVae } from "@reverie/vqvae";
import type { ImportOptions, TokenizerKind } from "../kind.js";
import { withFlags } from "./lightning.js";

export const importVqVae = (checkpoint: Checkpoint, options: ImportOptions): Promise<VqVae> =>
  VqVae.import(withFlags(checkpoint, options.config), options);

export const vqvae: TokenizerKind<VqVae> = {
  presets: new URL("../presets/", import.meta.resolve("@reverie/vqvae")),
  detect: detectVqVae,
  load: VqVae.load,
  import: importVqVae,
  async create({ value, source }) {
    const { VqVaePreset } = await import("@reverie/vqvae/node");
    const { data, training, ...settings } = parseSettings(VqVaePreset, value, source);
    return Object.assign(new VqVae(settings), { preprocessing: { size: data.size } });
  },
  train: async (options) => (await import("@reverie/vqvae/node")).trainVqVae(options),
  network: (model) => model.network,
};

import type { SettingsLayer } from "@reverie/base";
import { detectVqGan, VqGan, type VqGanSettings } from "@reverie/vqgan";
import type { TokenizerKind } from "../kind.js";

async function readLayer(layer: SettingsLayer): Promise<{ settings: VqGanSettings; size: unknown }> {
  const { loss, data, training, ...settings } = (await import("@reverie/vqgan/node")).parseVqGanPreset(layer);
  return { settings, size: data.size };
}

export const vqgan: TokenizerKind<VqGan> = {
  presets: new URL("../presets/", import.meta.resolve("@reverie/vqgan")),
  detect: detectVqGan,
  load: VqGan.load,
  async import(checkpoint, { config, ...task }) {
    if (!config) return VqGan.import(checkpoint, task);
    const { settings, size } = await readLayer(config);
    return Object.assign(await VqGan.import(checkpoint, { ...task, settings }), { preprocessing: { size } });
  },
  async create(preset) {
    const { settings, size } = await readLayer(preset);
    return Object.assign(new VqGan(settings), { preprocessing: { size } });
  },
  train: async (options) => (await import("@reverie/vqgan/node")).trainVqGan(options),
  network: (model) => model.network,
};

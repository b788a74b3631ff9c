import { parseSettings, type TaskOptions } from "@reverie/base";
import { isModelFolder, loadWeights, openCheckpoint, openModelFolder, type WeightSource } from "@reverie/checkpoint";
import { QuantizedTokenizer } from "@reverie/quantizers";
import { type Key, randomKey, variablesOf } from "@reverie/tensor";
import { strideOf, VqGanConfig, type VqGanSettings } from "./config.js";
import { importVqGan } from "./import.js";
import { Network } from "./network/network.js";

const KIND = "vqgan";

export interface ImportOptions extends TaskOptions {
  /** Default: what the weights' shapes show, which is all that encoding and decoding depend on. */
  readonly settings?: VqGanSettings;
}

/** Turns video [B, 3, T, H, W] in [-1, 1] into codes or latents and back, frame by frame. */
export class VqGan extends QuantizedTokenizer<VqGanConfig, Network> {
  /** An untrained model. */
  constructor(settings: VqGanSettings, key: Key = randomKey(0)) {
    const config = parseSettings(VqGanConfig, settings, "the VQGAN's settings");
    const stride = strideOf(config);
    super(KIND, config, new Network(config, key), { stride: [1, stride, stride], window: 1 });
  }

  /** Loads a model folder or an original's checkpoint, from a path, a URL or an `hf:` name. */
  static async load(location: string | URL, options: TaskOptions = {}): Promise<VqGan> {
    if (!(await isModelFolder(location, options)))
      return VqGan.import(await openCheckpoint(location, options), options);
    const folder = await openModelFolder(location, { ...options, kind: KIND });
    const model = new VqGan(parseSettings(VqGanConfig, folder.config.settings, folder.settingsSource));
    await loadWeights(variablesOf(model.network), folder, options);
    model.preprocessing = folder.config.preprocessing;
    return model;
  }

  /** The VQGAN in a checkpoint of taming-transformers, RIVER or YODA. */
  static async import(checkpoint: WeightSource, options: ImportOptions = {}): Promise<VqGan> {
    const imported = importVqGan(checkpoint);
    const model = new VqGan(parseSettings(VqGanConfig, options.settings ?? imported.settings, imported.location));
    await loadWeights(variablesOf(model.network), imported, options);
    return model;
  }
}

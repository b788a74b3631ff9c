import { parseSettings, type TaskOptions } from "@reverie/base";
import { type Checkpoint, isModelFolder, loadWeights, openCheckpoint, openModelFolder } from "@reverie/checkpoint";
import { type QuantizedNetwork, QuantizedTokenizer } from "@reverie/quantizers";
import { type Key, randomKey, variablesOf } from "@reverie/tensor";
import { geometryOf, VqVaeConfig, type VqVaeSettings } from "./config.js";
import { importVqVae } from "./import.js";
import { createNetwork } from "./network/create.js";

const KIND = "vqvae";

/** Turns video [B, 3, T, H, W] in [-1, 1], of any length and size, into codes or latents and back. */
export class VqVae extends QuantizedTokenizer<VqVaeConfig, QuantizedNetwork> {
  /** An untrained model. */
  constructor(settings: VqVaeSettings, key: Key = randomKey(0)) {
    const config = parseSettings(VqVaeConfig, settings, "the VQ-VAE's settings");
    super(KIND, config, createNetwork(config, key), geometryOf(config));
  }

  /** Loads a model folder or an original's checkpoint, from a path, a URL or an `hf:` name. */
  static async load(location: string | URL, options: TaskOptions = {}): Promise<VqVae> {
    if (!(await isModelFolder(location, options))) {
      return VqVae.import(await openCheckpoint(location, options), options);
    }
    const folder = await openModelFolder(location, { ...options, kind: KIND });
    const model = new VqVae(parseSettings(VqVaeConfig, folder.config.settings, folder.settingsSource));
    await loadWeights(variablesOf(model.network), folder, options);
    model.preprocessing = folder.config.preprocessing;
    return model;
  }

  /** The VQ-VAE in an original's checkpoint: its own, or that of a VideoGPT prior or a RIVER model. */
  static async import(checkpoint: Checkpoint, options: TaskOptions = {}): Promise<VqVae> {
    const imported = importVqVae(checkpoint);
    const model = new VqVae(parseSettings(VqVaeConfig, imported.settings, imported.location));
    await loadWeights(variablesOf(model.network), imported, options);
    model.preprocessing = imported.preprocessing;
    return model;
  }
}

import { parseSettings, type TaskOptions } from "@reverie/base";
import { loadWeights, type ModelConfig, openModelFolder, saveModelFolder, weightsOf } from "@reverie/checkpoint";
import { type Key, randomKey, variablesOf } from "@reverie/tensor";
import { ZwmConfig, type ZwmSettings } from "./config.js";
import { MaskedNetwork } from "./network/masked.js";
import type { Network } from "./network/network.js";
import { TransportNetwork } from "./network/transport.js";

const KIND = "zwm";

export class Zwm {
  readonly config: ZwmConfig;
  readonly network: Network;
  preprocessing: ModelConfig["preprocessing"];

  constructor(settings: ZwmSettings, key: Key = randomKey(0)) {
    const config = parseSettings(ZwmConfig, settings, "ZWM's settings");
    this.config = config;
    this.network = config.transport
      ? new TransportNetwork(config, config.transport, key)
      : new MaskedNetwork(config, key);
  }

  static async load(location: string | URL, options: TaskOptions = {}): Promise<Zwm> {
    const folder = await openModelFolder(location, { ...options, kind: KIND });
    const model = new Zwm(parseSettings(ZwmConfig, folder.config.settings, folder.settingsSource));
    await loadWeights(variablesOf(model.network), folder, options);
    model.preprocessing = folder.config.preprocessing;
    return model;
  }

  save(folder: string, { step }: Pick<ModelConfig, "step"> = {}): Promise<void> {
    const config = { kind: KIND, step, settings: this.config, preprocessing: this.preprocessing };
    return saveModelFolder(folder, config, weightsOf(variablesOf(this.network)));
  }
}

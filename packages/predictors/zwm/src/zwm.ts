import { parseSettings, type TaskOptions } from "@reverie/base";
import {
  type Checkpoint,
  isModelFolder,
  loadWeights,
  type ModelConfig,
  openCheckpoint,
  openModelFolder,
  saveModelFolder,
  weightsOf,
} from "@reverie/checkpoint";
import { exportOnnx, full, type Key, type OnnxExport, randomKey, variablesOf } from "@reverie/tensor";
import { patchCount, patchLength, ZwmConfig, type ZwmSettings } from "./config.js";
import { importedConfig, NOT_WEIGHTS } from "./import.js";
import { trainedVisible } from "./loss.js";
import { MaskedNetwork } from "./network/masked.js";
import type { MaskedPair, Network } from "./network/network.js";
import { TransportNetwork } from "./network/transport.js";
import { Passes } from "./passes.js";

const KIND = "zwm";

/** A predictor of a second frame, from a first and a few of the second's patches. The prompts ask it everything else. */
export class Zwm implements AsyncDisposable {
  readonly config: ZwmConfig;
  /** The weights, and the graph for use while tracing. */
  readonly network: Network;
  /** The compiled graphs that the prompts run. */
  readonly passes: Passes;
  /** How its training footage was prepared. */
  preprocessing: ModelConfig["preprocessing"];

  /** An untrained model. */
  constructor(settings: ZwmSettings, key: Key = randomKey(0)) {
    const config = parseSettings(ZwmConfig, settings, "ZWM's settings");
    const { transport, resolution } = config;
    this.config = config;
    this.network = transport ? new TransportNetwork(config, transport, key) : new MaskedNetwork(config, key);
    this.passes = new Passes(this.network);
    this.preprocessing = { size: { width: resolution, height: resolution } };
  }

  /** Loads a model folder or the original's `model.pt`, from a path, a URL or an `hf:` name. */
  static async load(location: string | URL, options: TaskOptions = {}): Promise<Zwm> {
    if (!(await isModelFolder(location, options))) return Zwm.import(await openCheckpoint(location, options), options);
    const folder = await openModelFolder(location, { ...options, kind: KIND });
    const model = new Zwm(parseSettings(ZwmConfig, folder.config.settings, folder.settingsSource));
    await loadWeights(variablesOf(model.network), folder, options);
    model.preprocessing = folder.config.preprocessing;
    return model;
  }

  static async import(checkpoint: Checkpoint, options: TaskOptions = {}): Promise<Zwm> {
    const model = new Zwm(importedConfig(checkpoint));
    await loadWeights(variablesOf(model.network), checkpoint, { ...options, ignore: NOT_WEIGHTS });
    return model;
  }

  /** `predictor.onnx`, for one pair with as many visible patches as in training. */
  toOnnx(): OnnxExport[] {
    const { config, network } = this;
    const [visible, length] = [trainedVisible(config), patchLength(config)];
    const example: MaskedPair = {
      first: full([1, patchCount(config), length], 0),
      shown: full([1, visible, length], 0),
      visible: full([1, visible], 0, "int32"),
      gap: full([1], 1),
    };
    return [exportOnnx("predictor", (pair) => ({ second: network.predict(pair) }), example)];
  }

  /** Writes a model folder, and leaves its other files alone. Node only. */
  save(folder: string, { step }: Pick<ModelConfig, "step"> = {}): Promise<void> {
    const config = { kind: KIND, step, settings: this.config, preprocessing: this.preprocessing };
    return saveModelFolder(folder, config, weightsOf(variablesOf(this.network)));
  }

  dispose(): Promise<void> {
    return this.passes.dispose();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }
}

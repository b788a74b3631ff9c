import { parseSettings } from "@reverie/base";
import { type Checkpoint, isModelFolder, loadWeights, openCheckpoint, openModelFolder } from "@reverie/checkpoint";
import type { Predictor } from "@reverie/contracts";
import { type Key, type OnnxExport, randomKey, type Tensor, variablesOf } from "@reverie/tensor";
import { RiverConfig, type RiverSettings } from "./config.js";
import { savedParts, saveFlowModel } from "./folder.js";
import { AUTOENCODER, type ImportOptions, importRiver } from "./import.js";
import { FlowModel, type FlowParts, type RiverRolloutOptions } from "./model.js";

const KIND = "river";

/** RIVER (Davtyan, Sameni and Favaro, 2023): predicts each frame's latent by flow matching. */
export class River extends FlowModel implements Predictor<RiverRolloutOptions> {
  constructor(settings: RiverSettings, parts: FlowParts, key: Key = randomKey(0)) {
    super(parseSettings(RiverConfig, settings, "RIVER's settings"), parts, { title: "RIVER" }, key);
  }

  /** Loads a model folder or an original's checkpoint, from a path, a URL or an `hf:` name. */
  static async load(folder: string | URL, options: ImportOptions = {}): Promise<River> {
    if (!(await isModelFolder(folder, options))) return River.import(await openCheckpoint(folder, options), options);
    const source = await openModelFolder(folder, { ...options, kind: KIND });
    const config = parseSettings(RiverConfig, source.config.settings, source.settingsSource);
    const model = new River(config, await savedParts(source, options));
    await loadWeights(variablesOf(model), source, options);
    return model;
  }

  static async import(checkpoint: Checkpoint, options: ImportOptions): Promise<River> {
    const { config, parts } = importRiver(checkpoint, options);
    const model = new River(config, parts);
    await loadWeights(variablesOf(model), checkpoint, { ...options, ignore: AUTOENCODER });
    return model;
  }

  /** opening [B, 3, T, H, W] -> the frames after it, each [B·count, 3, 1, H, W], as they are made */
  async *rollout(opening: Tensor | undefined, options: RiverRolloutOptions): AsyncGenerator<Tensor> {
    const video = this.openingOf(opening, options);
    // A single frame is also its own past.
    const times = video.shape[2] === 1 ? [0, 0] : undefined;
    yield* this.stream(await this.begin(video, options, times), video, options);
  }

  /** Graphs of standard ONNX operators, for a batch of one. */
  toOnnx(): OnnxExport[] {
    return this.fieldGraphs();
  }

  save(folder: string, { step }: { readonly step?: number } = {}): Promise<void> {
    return saveFlowModel(this, folder, { kind: KIND, step });
  }
}

import { InputError, parseSettings, type TaskOptions } from "@reverie/base";
import {
  type Checkpoint,
  isModelFolder,
  loadWeights,
  openCheckpoint,
  openModelFolder,
  saveModelFolder,
  type WeightSource,
  weightsOf,
} from "@reverie/checkpoint";
import type { PredictorInput } from "@reverie/contracts";
import {
  compile,
  exportOnnx,
  full,
  type Key,
  type OnnxExport,
  randomKey,
  type Tensor,
  variablesOf,
} from "@reverie/tensor";
import { countIn, shapeIn } from "../import.js";
import { RefinerConfig, RefinerNetwork, type RefinerSettings } from "./network.js";

const KIND = "refiner";

/** Whether a checkpoint is of RIVER's refinement network. */
export const detectRefiner = ({ weights }: WeightSource): boolean =>
  weights.get("head.weight")?.shape[1] === 6 && weights.has("body.0.body.0.body.0.weight");

/** Restores what a tokenizer loses, from the frame before. It takes frames of any size. */
export class Refiner extends RefinerNetwork {
  /** How footage was prepared for it. */
  preprocessing?: Readonly<Record<string, unknown>>;
  readonly #run = compile((previous: Tensor, decoded: Tensor) => this.forward(previous, decoded));

  constructor(settings: RefinerSettings, key: Key = randomKey(0)) {
    super(parseSettings(RefinerConfig, settings, "the refiner's settings"), key);
  }

  /** Loads a model folder or an original's checkpoint, from a path, a URL or an `hf:` name. */
  static async load(folder: string | URL, options: TaskOptions = {}): Promise<Refiner> {
    if (!(await isModelFolder(folder, options))) return Refiner.import(await openCheckpoint(folder, options), options);
    const source = await openModelFolder(folder, { ...options, kind: KIND });
    const refiner = new Refiner(parseSettings(RefinerConfig, source.config.settings, source.settingsSource));
    refiner.preprocessing = source.config.preprocessing;
    await loadWeights(variablesOf(refiner), source, options);
    return refiner;
  }

  static async import(checkpoint: Checkpoint, options: TaskOptions = {}): Promise<Refiner> {
    const { location, weights } = checkpoint;
    if (!detectRefiner(checkpoint)) {
      throw new InputError(`${location}: not a refinement network; name the checkpoint.pth that its training wrote`);
    }
    const [width] = shapeIn(checkpoint, "head.weight");
    const gate = weights.get("body.0.body.0.body.3.conv_du.0.weight");
    const refiner = new Refiner({
      width,
      groups: countIn(checkpoint, /^body\.\d+\.body\.0\.body\.0\.weight$/),
      blocks: countIn(checkpoint, /^body\.0\.body\.\d+\.body\.0\.weight$/),
      reduction: gate ? Math.floor(width / gate.shape[0]) : 0,
      tanh: weights.has("tail.0.weight"),
    });
    const renamed = new Map([...weights].map(([name, array]) => [name.replace(/^tail\.0\./, "tail."), array]));
    await loadWeights(variablesOf(refiner), { location, weights: renamed }, options);
    return refiner;
  }

  /** The previous frame and the decoded one, each [B, 3, H, W] -> the refined frame */
  refine(previous: Tensor, decoded: Tensor): Promise<Tensor> {
    return this.#run(previous, decoded);
  }

  toOnnx({ width, height }: PredictorInput["size"]): OnnxExport[] {
    const frames = { previous: full([1, 3, height, width], 0), decoded: full([1, 3, height, width], 0) };
    return [exportOnnx("refine", ({ previous, decoded }) => ({ refined: this.forward(previous, decoded) }), frames)];
  }

  /** Writes a model folder. Node only. */
  save(folder: string, { step }: { readonly step?: number } = {}): Promise<void> {
    const { config: settings, preprocessing } = this;
    return saveModelFolder(folder, { kind: KIND, settings, preprocessing, step }, weightsOf(variablesOf(this)));
  }

  dispose(): Promise<void> {
    return this.#run.dispose();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }
}

import type { Frame } from "@reverie/media";
import type { Sound } from "@reverie/media/sound";
import type { Mode } from "@reverie/nn";
import type { Key, Tensor } from "@reverie/tensor";
import type { Plot } from "./report/plot.js";
import type { OptimizerSettings, TrainingSettingsInput } from "./settings.js";

export type Tensors = Readonly<Record<string, Tensor>>;
export type Metrics = Readonly<Record<string, number>>;

export interface LossContext {
  /** Differs by step, micro-batch and objective. */
  readonly key: Key;
  /** For layers: batch statistics and dropout are on. */
  readonly mode: Mode;
  /** A scalar that rises from 0 to 1 over the run. */
  readonly progress: Tensor;
  /** What the recipe's `phase` gave, or "". Each phase has a graph of its own. */
  readonly phase: string;
  /** The `outputs` of this step's earlier objectives, for this micro-batch. */
  readonly outputs: Tensors;
}

export interface LossResult {
  /** A scalar, the mean over the batch. */
  readonly loss: Tensor;
  /** Scalars to log and plot. */
  readonly metrics?: Tensors;
  /** Summed as float32 over the micro-batches, and given to the objective's `apply`. */
  readonly statistics?: Tensors;
  /** Handed on unsummed, to later objectives (a reconstruction for a discriminator) and to `apply`. */
  readonly outputs?: Tensors;
}

/** A loss, and the parameters that one optimizer moves to lower it. */
export interface Objective<Batch> {
  /** Needed by all but the first objective: its metrics are logged as `name/loss` and so on. */
  readonly name?: string;
  /** Any object that holds them, such as `discriminator` or `[encoder, decoder]`. Default: the model. */
  readonly parameters?: object;
  /** Traced, not run. It sees only those fields of the batch that hold tensors. */
  loss(batch: Batch, context: LossContext): LossResult;
  /** Traced after the optimizer's update, once a step. `context.outputs` are those of the last micro-batch. */
  apply?(statistics: Tensors, context: LossContext): void;
  /** For several updates in a step, such as a critic's: what each one gets of a batch. Their metrics are averaged. */
  rounds?(batch: Batch): readonly Batch[];
  /** The share of the run before which this objective is left out. Default 0. */
  readonly startsAt?: number;
  /** Where this optimizer differs from the training settings. */
  readonly settings?: Partial<OptimizerSettings>;
  /** Names within `parameters` that Muon leaves to Adam: embeddings, codebooks, the first and last layers. */
  readonly adamOnly?: RegExp;
}

/** All that one step needs. */
export interface StepRecipe<Batch> {
  /** The object whose variables are the saved model. */
  readonly model: object;
  /** What training changes and the saved model leaves out, such as a discriminator. Checkpoints hold it. */
  readonly auxiliary?: object;
  readonly settings?: TrainingSettingsInput;
  /** Updated in order, each seeing the weights as the one before left them. */
  readonly objectives: readonly Objective<Batch>[];
  /** Names the part of the run, for losses whose graph changes on the way. */
  phase?(progress: number): string;
}

export interface BatchSource<Batch> {
  /** Must depend on the source's key and `n` alone. */
  batch(n: number): Batch | Promise<Batch>;
  dispose?(): Promise<void>;
}

export interface HookContext {
  /** The same at every call, so that results can be compared over the run. */
  readonly key: Key;
  /** A size that fits in memory. */
  readonly batchSize: number;
}

/** Runs on the averaged weights, if there are any. Compile what it calls with `{ weights: "changing" }`. */
export interface Validation {
  /** Which of the metrics picks the best weights. */
  readonly metric: string;
  /** Default "min". */
  readonly goal?: "min" | "max";
  /** Scores of trivial methods by metric, drawn beside its curve: `{ psnr: { "still background": 18 } }`. */
  readonly baselines?: Readonly<Record<string, Metrics>>;
  /** `progress` is the share of the run that is done. A `note` reaches the user and the report. */
  run(context: HookContext & { readonly progress: number; note(text: string): void }): Promise<Metrics>;
}

export interface VideoPreview {
  readonly title: string;
  /** [B, C, T, H, W] in [-1, 1], or B clips of frames. They are laid out as a grid: a PNG if T is 1, else a GIF. */
  readonly video: Tensor | readonly (readonly Frame[])[];
  readonly columns?: number;
  readonly fps?: number;
}

/** Shown as a spectrogram, with a player under it. */
export interface SoundPreview {
  readonly title: string;
  readonly sound: Sound;
}

export type Preview = VideoPreview | SoundPreview | Plot;

/** What the training loop needs to know of a model. */
export interface Recipe<Batch> extends StepRecipe<Batch> {
  /** Heads the report. */
  readonly title: string;
  /** JSON that a resumed run must repeat, such as `{ model: config, data: fingerprint }`. The report lists it. */
  readonly identity: Readonly<Record<string, unknown>>;
  /** Writes the model's present weights as a model folder, and leaves the folder's other files alone. */
  save(folder: string, step: number): Promise<void>;
  /** A dataset's `loader` fits as it is. */
  batches(options: HookContext): BatchSource<Batch>;
  /** Runs before the first step, for instance to fit a codebook; not on resume, nor with `init`. Of several ranks only the leader runs it, so it should set nothing but variables. */
  start?(batches: BatchSource<Batch>, context: HookContext): Promise<void>;
  readonly validation?: Validation;
  /** Pictures, sounds and plots for the report. Runs on the same weights as validation. */
  preview?(context: HookContext & { readonly signal?: AbortSignal }): Promise<readonly Preview[]>;
}

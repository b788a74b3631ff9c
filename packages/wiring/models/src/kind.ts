import type { SettingsLayer, TaskOptions } from "@reverie/base";
import type { Checkpoint } from "@reverie/checkpoint";
import type { Predictor, RolloutOptions, Tokenizer } from "@reverie/contracts";
import type { Dataset, Split } from "@reverie/datasets";
import type { Size } from "@reverie/media";
import type { OnnxExport, Precision, Tensor } from "@reverie/tensor";
import type { DataOptions, TokenizerTrainOptions } from "@reverie/tokenize";
import type { TrainResult } from "@reverie/train";

/** What every model in the table has. */
export interface Model {
  readonly config: Readonly<Record<string, unknown>>;
  /** How footage was prepared for it. */
  readonly preprocessing?: Readonly<Record<string, unknown>>;
  /** Samples a second. Only a model of sound has it, and such a model has no frame size. */
  readonly rate?: number;
  /** Graphs of standard operators, for a batch of one at this size. */
  toOnnx(size: Size): OnnxExport[];
  save(folder: string): Promise<void>;
  dispose(): Promise<void>;
}

export type TokenizerModel = Model & Tokenizer;

export interface GenerateOptions extends RolloutOptions {
  /** Samples to make of each opening, in one batch. */
  readonly count?: number;
  readonly precision?: Precision;
}

export interface PredictorModel extends Model, Predictor<GenerateOptions> {
  /** Absent for a prior of plain codes. */
  readonly tokenizer?: Tokenizer;
  /** Without an opening it starts from nothing, or refuses. */
  rollout(opening: Tensor | undefined, options: GenerateOptions): AsyncIterable<Tensor>;
}

export const isPredictor = (model: Model): model is PredictorModel => "rollout" in model;

export interface ImportOptions extends TaskOptions {
  /** The original's own file of settings, for what its checkpoint does not record. */
  readonly config?: SettingsLayer;
}

interface Kind<M extends Model> {
  /** The folder of its YAML presets, which include `tiny`. */
  readonly presets: URL;
  /** Whether an original's checkpoint is of this kind. A kind with no original lacks this and `import`. */
  detect?(checkpoint: Checkpoint): boolean;
  /** The object whose variables are the model's weights. */
  network(model: M): object;
}

interface OneStageKind<M extends Model> extends Kind<M> {
  load(folder: string, options: TaskOptions): Promise<M>;
  import?(checkpoint: Checkpoint, options: ImportOptions): Promise<M>;
  /** Checks a preset, and gives its model untrained. */
  create(preset: SettingsLayer): Promise<M>;
  /** `tokenizer` is a name, for a kind that learns from one without keeping it. */
  train(options: TokenizerTrainOptions & { readonly tokenizer?: string }): Promise<TrainResult & { readonly model: M }>;
}

/** A model that neither is a tokenizer nor needs one. If it has a `rollout`, it is a predictor too. */
export interface StandaloneKind<M extends Model = Model> extends OneStageKind<M> {
  /** Opens the data, and scores the model beside trivial baselines. `location` is where the model was found. */
  evaluate?(
    model: M,
    options: ScoreOptions & DataOptions & { readonly data: string; readonly location?: string },
  ): Promise<object>;
}

export interface TokenizerKind<M extends TokenizerModel = TokenizerModel> extends OneStageKind<M> {
  /** Scores of its own, beside those that every tokenizer gets. */
  evaluate?(model: M, data: Dataset, options: ScoreOptions): Promise<object>;
}

/** Footage, or a file of codes. */
interface Data {
  readonly path: string;
  dispose?(): Promise<void>;
}

/** What a predictor's checked preset says. */
export interface Plan<M = PredictorModel, Codes = Data> {
  /** Consecutive frames in a training sample. */
  readonly window: number;
  /** The share of a timed run that training a tokenizer first takes. */
  readonly tokenizerShare: number;
  /** An untrained model. It refuses a tokenizer or data that does not fit. */
  create(tokenizer: Tokenizer, data?: Dataset | Codes): M;
}

export interface PredictorTrainOptions<M> extends Omit<TokenizerTrainOptions, "init"> {
  readonly tokenizer?: Tokenizer;
  readonly init?: M;
}

export interface ScoreOptions extends TaskOptions {
  readonly split?: Split;
  readonly limit?: number;
  readonly precision?: Precision;
}

export interface PredictorKind<M extends PredictorModel = PredictorModel, Codes extends Data = Data> extends Kind<M> {
  /** The kind that is trained first when none is given. A preset's `tokenizer` group may name another. */
  readonly tokenizer: string;
  load(folder: string, options: TaskOptions & { readonly tokenizer?: Tokenizer }): Promise<M>;
  /** Without a `tokenizer`, it takes the one in the checkpoint. */
  import(checkpoint: Checkpoint, options: ImportOptions & { readonly tokenizer?: Tokenizer }): Promise<M>;
  /** The tokenizer in such a checkpoint, for a kind that is too large to load for that alone. */
  importTokenizer?(checkpoint: Checkpoint, options: TaskOptions): Promise<Tokenizer>;
  plan(preset: SettingsLayer): Promise<Plan<M, Codes>>;
  /** Turns an original's own file of settings into a preset, and leaves any other as it is. */
  translate?(layer: SettingsLayer): SettingsLayer;
  /** Consecutive frames in a sample to score. */
  window(model: M, options: ScoreOptions): number;
  openData(path: string, options: DataOptions & { tokenizer?: Tokenizer; frames: number }): Promise<Dataset | Codes>;
  train(options: PredictorTrainOptions<M>): Promise<TrainResult & { readonly model: M }>;
  /** Scores beside trivial baselines, with the protocol that gave them. */
  evaluate(model: M, data: Dataset | Codes, options: ScoreOptions): Promise<object>;
  /** For a prior over codes: those of the opening and new ones after them, [B, t, h, w, M]. */
  sampleCodes?(model: M, opening: Tensor | undefined, options: GenerateOptions): Promise<Tensor>;
}

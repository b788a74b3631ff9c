import type { TaskOptions } from "@reverie/base";
import type { Key, Tensor } from "@reverie/tensor";

/** The opening that a predictor wants. */
export interface PredictorInput {
  /** How many frames it makes use of. */
  readonly frames: number;
  readonly size: { readonly width: number; readonly height: number };
  /** The frame rate that it was trained at. */
  readonly fps?: number;
}

export interface RolloutOptions extends TaskOptions {
  /** New frames to make; `Infinity` goes on until the caller stops. */
  readonly frames: number;
  readonly key: Key;
}

/** Continues video. `Options` adds a model's own controls, such as a temperature or moves. */
export interface Predictor<Options extends RolloutOptions = RolloutOptions> extends AsyncDisposable {
  readonly input: PredictorInput;
  /** opening [B, 3, T, H, W] in [-1, 1] -> the frames after it, in runs [B, 3, n, H, W], as they are made */
  rollout(opening: Tensor, options: Options): AsyncIterable<Tensor>;
  /** Writes a model folder, with the tokenizer in `tokenizer/`. */
  save(folder: string): Promise<void>;
  dispose(): Promise<void>;
}

/** A predictor that is steered one frame at a time. */
export interface Playable<Control> {
  /** Starts again, from the opening in the model's folder unless one is given. Gives its last frame, [B, 3, 1, H, W]. */
  reset(options?: { readonly opening?: Tensor; readonly key?: Key }): Promise<Tensor>;
  /** The next frame, [B, 3, 1, H, W]. */
  step(control: Control): Promise<Tensor>;
}

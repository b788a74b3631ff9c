import type { TensorData } from "../graph/shape.js";
import type { Tensor } from "../graph/tensor.js";
import type { Target } from "../passes/pipeline.js";

/** Runs graphs. This is all that a device or another library has to provide. */
export interface Executor {
  /** What graphs are lowered for before they reach `prepare`. */
  readonly target: Target;
  /** Bytes that a program may need; larger ones are refused before they start. */
  readonly memory: number;
  /** Every leaf under `outputs` is a constant or one of `inputs`. */
  prepare(inputs: readonly Tensor[], outputs: readonly Tensor[]): Promise<Program>;
}

export interface Program {
  run(inputs: readonly TensorData[]): Promise<TensorData[]>;
  dispose(): Promise<void>;
}

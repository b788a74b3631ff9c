import type { Shape, TensorData } from "../graph/shape.js";
import type { Tensor } from "../graph/tensor.js";
import type { Target } from "../passes/pipeline.js";

/** Runs graphs. This is all that a device or another library has to provide. */
export interface Executor {
  /** As users name it: "cpu", "cuda:1". Default "cpu". */
  readonly device?: string;
  /** What graphs are lowered for before they reach `prepare`. */
  readonly target: Target;
  /** Bytes that a program may need; larger ones are refused before they start. */
  readonly memory: number;
  /** Whether linear layers, attention and convolutions compute in float16. */
  readonly half?: boolean;
  /** The device's own memory, if it has one. Variables stay there between calls. */
  readonly store?: Store;
  /** Every leaf under `outputs` is a constant or one of `inputs`. The last `kept` outputs may stay in the store. */
  prepare(inputs: readonly Tensor[], outputs: readonly Tensor[], kept?: number): Promise<Program>;
}

export interface Program {
  run(inputs: readonly Value[]): Promise<Value[]>;
  dispose(): Promise<void>;
}

export interface Store {
  write(data: TensorData, shape: Shape): Promise<Resident>;
}

/** Values in a device's memory. They never change, and they outlive the program that made them. */
export interface Resident {
  readonly store: Store;
  read(): Promise<TensorData>;
  release(): Promise<void>;
}

export type Value = TensorData | Resident;

export const isResident = (value: Value): value is Resident => !ArrayBuffer.isView(value);

export function onHost(value: Value): TensorData {
  if (isResident(value)) throw new Error("values in a device's memory were given where the host's are needed");
  return value;
}

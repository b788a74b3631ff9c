import { dropoutFactor, type Key, type Tensor } from "@reverie/tensor";

/** Given to layers that differ in training. Without one they evaluate. */
export interface Mode {
  /** Batch norms use the batch's statistics and update their running ones. */
  readonly batchStats: boolean;
  readonly dropoutKey?: Key;
  /** Above 1, batch norms pool their statistics over this many ranks, whose batches are of one size. */
  readonly ranks?: number;
}

export function training(dropoutKey?: Key): Mode {
  return { batchStats: true, dropoutKey };
}

/** The mode for one part of a network, so that its dropout differs from every other part's. */
export function within(mode: Mode | undefined, name: string | number): Mode | undefined {
  return mode && { ...mode, dropoutKey: mode.dropoutKey?.fold(name) };
}

/** Give each use its own mode, with `within`. */
export function dropout(x: Tensor, rate: number, mode?: Mode): Tensor {
  return rate > 0 && mode?.dropoutKey ? x.mul(dropoutFactor(mode.dropoutKey, x.shape, rate)) : x;
}

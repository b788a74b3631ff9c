import type { Extent } from "@reverie/contracts";
import { Conv3d, type ConvLayerOptions, ConvTranspose3d } from "@reverie/nn";
import type { Key, Tensor } from "@reverie/tensor";

interface SameOptions {
  readonly kernel: number;
  readonly stride?: Extent;
  readonly bias?: boolean;
  /** The length in time on the unstrided side. Given it, taps that could only meet padding are left out. */
  readonly frames?: number;
}

/** Pads each axis by kernel − stride in all, `frontOf` it in front, so that lengths change by exactly the stride. */
function padded(options: SameOptions, frontOf: (total: number) => number): ConvLayerOptions {
  const { kernel, stride = [1, 1, 1], bias, frames = Infinity } = options;
  const axes = stride.map((step, axis) => {
    const length = axis === 0 ? frames : Infinity;
    const front = frontOf(kernel - step);
    const before = Math.min(front, length - step);
    const after = Math.min(kernel - step - front, length - step);
    return { taps: before + step + after, padding: [before, after] as const };
  });
  return { kernel: axes.map(({ taps }) => taps), padding: axes.map(({ padding }) => padding), stride, bias };
}

export class SameConv {
  readonly conv: Conv3d;

  constructor(inputs: number, outputs: number, options: SameOptions, key: Key) {
    const largerHalf = (total: number): number => Math.ceil(total / 2);
    this.conv = new Conv3d(inputs, outputs, padded(options, largerHalf), key);
  }

  forward(x: Tensor): Tensor {
    return this.conv.forward(x);
  }
}

export class SameConvTranspose {
  readonly convt: ConvTranspose3d;

  constructor(inputs: number, outputs: number, options: SameOptions, key: Key) {
    const smallerHalf = (total: number): number => Math.floor(total / 2);
    this.convt = new ConvTranspose3d(inputs, outputs, padded(options, smallerHalf), key);
  }

  forward(x: Tensor): Tensor {
    return this.convt.forward(x);
  }
}

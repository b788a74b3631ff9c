import { InputError } from "@reverie/base";
import type { WeightSource } from "@reverie/checkpoint";
import { averagePool, BatchNorm, Conv3d, maxPool } from "@reverie/nn";
import { concat, relu, type Shape, type Tensor } from "@reverie/tensor";
import { loadFrozen, UNUSED_KEY } from "./layers.js";

const CLASSES = 400;
/** Time shrinks eightfold, rounding up, and the last pool spans two steps. */
const FEWEST_FRAMES = 9;

/** TensorFlow's "same" padding, whose smaller half is in front. */
function samePadding(x: Tensor, kernel: Shape, stride: Shape): [number, number][] {
  return x.shape.slice(2).map((length, i) => {
    const total = Math.max(0, kernel[i] - (length % stride[i] || stride[i]));
    return [Math.floor(total / 2), Math.ceil(total / 2)];
  });
}

/** The original pads with zeros, which after a ReLU comes to the same. */
function pool(x: Tensor, kernel: Shape, stride: Shape): Tensor {
  return maxPool(x, { kernel, stride, padding: samePadding(x, kernel, stride) });
}

class Unit {
  readonly conv3d: Conv3d;
  readonly bn: BatchNorm;

  constructor(inputs: number, outputs: number, kernel: number, stride = 1) {
    const padding = stride === 1 ? (kernel - 1) / 2 : 0;
    this.conv3d = new Conv3d(inputs, outputs, { kernel, stride, padding, bias: false }, UNUSED_KEY);
    this.bn = new BatchNorm(outputs);
  }

  /** A unit with a stride is given padded input. */
  forward(x: Tensor): Tensor {
    return relu(this.bn.forward(this.conv3d.forward(x)));
  }
}

class Mixed {
  readonly b0: Unit;
  readonly b1a: Unit;
  readonly b1b: Unit;
  readonly b2a: Unit;
  readonly b2b: Unit;
  readonly b3b: Unit;

  constructor(inputs: number, [b0, b1a, b1b, b2a, b2b, b3b]: Shape) {
    this.b0 = new Unit(inputs, b0, 1);
    this.b1a = new Unit(inputs, b1a, 1);
    this.b1b = new Unit(b1a, b1b, 3);
    this.b2a = new Unit(inputs, b2a, 1);
    this.b2b = new Unit(b2a, b2b, 3);
    this.b3b = new Unit(inputs, b3b, 1);
  }

  forward(x: Tensor): Tensor {
    const { b0, b1a, b1b, b2a, b2b, b3b } = this;
    const pooled = pool(x, [3, 3, 3], [1, 1, 1]);
    return concat([b0.forward(x), b1b.forward(b1a.forward(x)), b2b.forward(b2a.forward(x)), b3b.forward(pooled)], 1);
  }
}

/** The inflated Inception network of Carreira and Zisserman (2017), whose Kinetics-400 logits define FVD. */
export class I3d {
  readonly Conv3d_1a_7x7 = new Unit(3, 64, 7, 2);
  readonly Conv3d_2b_1x1 = new Unit(64, 64, 1);
  readonly Conv3d_2c_3x3 = new Unit(64, 192, 3);
  readonly Mixed_3b = new Mixed(192, [64, 96, 128, 16, 32, 32]);
  readonly Mixed_3c = new Mixed(256, [128, 128, 192, 32, 96, 64]);
  readonly Mixed_4b = new Mixed(480, [192, 96, 208, 16, 48, 64]);
  readonly Mixed_4c = new Mixed(512, [160, 112, 224, 24, 64, 64]);
  readonly Mixed_4d = new Mixed(512, [128, 128, 256, 24, 64, 64]);
  readonly Mixed_4e = new Mixed(512, [112, 144, 288, 32, 64, 64]);
  readonly Mixed_4f = new Mixed(528, [256, 160, 320, 32, 128, 128]);
  readonly Mixed_5b = new Mixed(832, [256, 160, 320, 32, 128, 128]);
  readonly Mixed_5c = new Mixed(832, [384, 192, 384, 48, 128, 128]);
  readonly logits = { conv3d: new Conv3d(1024, CLASSES, { kernel: 1 }, UNUSED_KEY) };

  static isIn({ weights }: WeightSource): boolean {
    return weights.has("Conv3d_1a_7x7.conv3d.weight");
  }

  static load(source: WeightSource): Promise<I3d> {
    return loadFrozen(new I3d(), source);
  }

  /** [B, 3, T, 224, 224] in [-1, 1] -> [B, 400] */
  features(video: Tensor): Tensor {
    if (video.shape[2] < FEWEST_FRAMES) {
      throw new InputError(`I3D needs clips of at least ${FEWEST_FRAMES} frames, not ${video.shape[2]}`);
    }
    const through = (input: Tensor, ...layers: (Unit | Mixed)[]): Tensor =>
      layers.reduce((y, layer) => layer.forward(y), input);
    let x = samePadding(video, [7, 7, 7], [2, 2, 2]).reduce((y, sides, i) => y.pad(2 + i, ...sides), video);
    x = pool(through(x, this.Conv3d_1a_7x7), [1, 3, 3], [1, 2, 2]);
    x = pool(through(x, this.Conv3d_2b_1x1, this.Conv3d_2c_3x3), [1, 3, 3], [1, 2, 2]);
    x = pool(through(x, this.Mixed_3b, this.Mixed_3c), [3, 3, 3], [2, 2, 2]);
    x = through(x, this.Mixed_4b, this.Mixed_4c, this.Mixed_4d, this.Mixed_4e, this.Mixed_4f);
    x = through(pool(x, [2, 2, 2], [2, 2, 2]), this.Mixed_5b, this.Mixed_5c);
    return this.logits.conv3d.forward(averagePool(x, { kernel: [2, 7, 7], stride: 1 })).mean([2, 3, 4]);
  }
}

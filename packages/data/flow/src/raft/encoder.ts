import type { Conv2d } from "@reverie/nn";
import { relu, type Tensor } from "@reverie/tensor";
import { conv, type Norm, Unit } from "./layers.js";

class Block {
  readonly convnormrelu1: Unit;
  readonly convnormrelu2: Unit;
  readonly downsample?: Unit;

  constructor(inputs: number, outputs: number, norm: Norm) {
    const stride = inputs === outputs ? 1 : 2;
    this.convnormrelu1 = new Unit(inputs, outputs, 3, { norm, stride });
    this.convnormrelu2 = new Unit(outputs, outputs, 3, { norm });
    this.downsample = stride > 1 ? new Unit(inputs, outputs, 1, { norm, stride }) : undefined;
  }

  forward(x: Tensor): Tensor {
    return relu((this.downsample?.linear(x) ?? x).add(this.convnormrelu2.forward(this.convnormrelu1.forward(x))));
  }
}

export class Encoder {
  readonly convnormrelu: Unit;
  readonly layer1: Block[];
  readonly layer2: Block[];
  readonly layer3: Block[];
  readonly conv: Conv2d = conv(128, 256, 1);

  constructor(norm: Norm) {
    const layer = (inputs: number, width: number): Block[] =>
      [inputs, width].map((from) => new Block(from, width, norm));
    this.convnormrelu = new Unit(3, 64, 7, { norm, stride: 2 });
    this.layer1 = layer(64, 64);
    this.layer2 = layer(64, 96);
    this.layer3 = layer(96, 128);
  }

  /** [B, 3, H, W] -> [B, 256, H/8, W/8] */
  forward(images: Tensor): Tensor {
    const layers = [this.convnormrelu, ...this.layer1, ...this.layer2, ...this.layer3, this.conv];
    return layers.reduce((x, layer) => layer.forward(x), images);
  }
}

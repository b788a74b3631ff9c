import type { Arrays, WeightSource } from "@reverie/checkpoint";
import { BatchNorm, Conv2d, maxPool } from "@reverie/nn";
import { relu, type Tensor } from "@reverie/tensor";
import { loadFrozen, standardize, UNUSED_KEY, unitDifferences } from "./layers.js";

const widthOf = (conv: Conv2d): number => conv.weight.shape[0];

/** A convolution with the width and kernel of the stored one. A missing one is reported when the weights load. */
function convLike(weights: Arrays, name: string, inputs: number, stride: number): Conv2d {
  const [outputs = 1, , kernel = 1] = weights.get(`${name}.weight`)?.shape ?? [];
  return new Conv2d(inputs, outputs, { kernel, stride, padding: Math.floor(kernel / 2), bias: false }, UNUSED_KEY);
}

/** Two convolutions, or the three of a bottleneck, whose middle one has the stride. */
class Block {
  readonly conv1: Conv2d;
  readonly bn1: BatchNorm;
  readonly conv2: Conv2d;
  readonly bn2: BatchNorm;
  readonly conv3?: Conv2d;
  readonly bn3?: BatchNorm;
  readonly downsample?: readonly [Conv2d, BatchNorm];
  readonly width: number;

  constructor(weights: Arrays, name: string, inputs: number, stride: number) {
    const bottleneck = weights.has(`${name}.conv3.weight`);
    this.conv1 = convLike(weights, `${name}.conv1`, inputs, bottleneck ? 1 : stride);
    this.bn1 = new BatchNorm(widthOf(this.conv1));
    this.conv2 = convLike(weights, `${name}.conv2`, widthOf(this.conv1), bottleneck ? stride : 1);
    this.bn2 = new BatchNorm(widthOf(this.conv2));
    if (bottleneck) {
      this.conv3 = convLike(weights, `${name}.conv3`, widthOf(this.conv2), 1);
      this.bn3 = new BatchNorm(widthOf(this.conv3));
    }
    this.width = widthOf(this.conv3 ?? this.conv2);
    if (stride > 1 || inputs !== this.width) {
      this.downsample = [convLike(weights, `${name}.downsample.0`, inputs, stride), new BatchNorm(this.width)];
    }
  }

  forward(x: Tensor): Tensor {
    let y = this.bn2.forward(this.conv2.forward(relu(this.bn1.forward(this.conv1.forward(x)))));
    if (this.conv3 && this.bn3) y = this.bn3.forward(this.conv3.forward(relu(y)));
    return relu(y.add(this.downsample?.[1].forward(this.downsample[0].forward(x)) ?? x));
  }
}

/** A ResNet (He et al., 2016) of any depth in the layout of torchvision and timm, without its classifier. */
export class ResNet {
  readonly conv1: Conv2d;
  readonly bn1: BatchNorm;
  readonly layer1: Block[];
  readonly layer2: Block[];
  readonly layer3: Block[];
  readonly layer4: Block[];

  private constructor(weights: Arrays) {
    this.conv1 = convLike(weights, "conv1", 3, 2);
    let width = widthOf(this.conv1);
    this.bn1 = new BatchNorm(width);
    [this.layer1, this.layer2, this.layer3, this.layer4] = [1, 2, 3, 4].map((stage) => {
      const blocks: Block[] = [];
      for (let i = 0; weights.has(`layer${stage}.${i}.conv1.weight`); i++) {
        blocks.push(new Block(weights, `layer${stage}.${i}`, width, stage > 1 && i === 0 ? 2 : 1));
        width = blocks[i].width;
      }
      return blocks;
    });
  }

  static isIn({ weights }: WeightSource): boolean {
    return weights.has("conv1.weight") && weights.has("layer4.0.conv1.weight");
  }

  static load(source: WeightSource): Promise<ResNet> {
    return loadFrozen(new ResNet(source.weights), source, /^fc\./);
  }

  /** [B, 3, H, W] in [-1, 1] -> the activations after the stem and after each stage */
  taps(images: Tensor): Tensor[] {
    const stem = relu(this.bn1.forward(this.conv1.forward(standardize(images))));
    let x = maxPool(stem, { kernel: 3, stride: 2, padding: 1 });
    const stages = [this.layer1, this.layer2, this.layer3, this.layer4].map((blocks) => {
      for (const block of blocks) x = block.forward(x);
      return x;
    });
    return [stem, ...stages];
  }

  /** [B, 3, H, W] -> what the classifier would be given, [B, D] */
  features(images: Tensor): Tensor {
    return this.taps(images)[4].mean([2, 3]);
  }

  /** As LPIPS, with every channel weighted alike. */
  distance(a: Tensor, b: Tensor): Tensor {
    return unitDifferences(this.taps(a), this.taps(b))
      .map((difference) => difference.sum(1).mean([1, 2]))
      .reduce((sum, term) => sum.add(term));
  }
}

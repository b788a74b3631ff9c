import { InputError } from "@reverie/base";
import { BatchNorm, Conv2d, type Mode, normalInit } from "@reverie/nn";
import { type Key, leakyRelu, Parameter, type Tensor, Variable, where } from "@reverie/tensor";

export interface PatchDiscriminatorOptions {
  /** Of the input. Default 3. */
  readonly channels?: number;
  /** Of the first layer; each later one doubles it, up to eightfold. Default 64. */
  readonly width?: number;
  /** How often the picture is halved. Default 3, at which a logit sees 70 pixels. */
  readonly layers?: number;
  /** Default "batch". "activation" suits very small batches. */
  readonly norm?: "batch" | "activation";
}

interface Layer {
  forward(x: Tensor, mode?: Mode): Tensor;
}

const activation: Layer = { forward: (x) => leakyRelu(x, 0.2) };

/** A learned shift and scale that start by standardizing the first training batch (Kingma and Dhariwal, 2018). */
class ActivationNorm implements Layer {
  readonly loc: Parameter;
  readonly scale: Parameter;
  readonly initialized = new Variable([]);

  constructor(channels: number) {
    this.loc = new Parameter([1, channels, 1, 1]);
    this.scale = new Parameter([1, channels, 1, 1], { initial: 1 });
  }

  forward(x: Tensor, mode?: Mode): Tensor {
    if (mode?.batchStats) {
      const average = (y: Tensor): Tensor => y.mean([0, 2, 3], { keepDims: true });
      const count = x.size / x.shape[1];
      const mean = average(x);
      const deviation = average(x.sub(mean).square())
        .mul(count / Math.max(1, count - 1))
        .sqrt();
      const started = this.initialized.gt(0);
      this.loc.assign(where(started, this.loc, mean.neg()));
      this.scale.assign(where(started, this.scale, deviation.add(1e-6).reciprocal()));
      this.initialized.assign(this.initialized.maximum(1));
    }
    return x.add(this.loc).mul(this.scale);
  }
}

/** Judges each patch of a picture as real or generated (Isola et al., 2017). */
export class PatchDiscriminator {
  readonly main: Layer[];
  readonly #smallestSide: number;

  constructor({ channels = 3, width = 64, layers = 3, norm = "batch" }: PatchDiscriminatorOptions, key: Key) {
    const widthAt = (depth: number): number => width * Math.min(2 ** depth, 8);
    const conv = (depth: number, inputs: number, outputs: number, bias: boolean): Conv2d => {
      const options = { kernel: 4, stride: depth < layers ? 2 : 1, padding: 1, bias, init: normalInit(0.02) };
      return new Conv2d(inputs, outputs, options, key.fold(depth));
    };
    this.main = [conv(0, channels, width, true), activation];
    for (let depth = 1; depth <= layers; depth++) {
      const normalizer = new (norm === "batch" ? BatchNorm : ActivationNorm)(widthAt(depth));
      this.main.push(conv(depth, widthAt(depth - 1), widthAt(depth), norm !== "batch"), normalizer, activation);
    }
    this.main.push(conv(layers + 1, widthAt(layers), 1, true));
    this.#smallestSide = 3 * 2 ** layers;
  }

  /** Refuses pictures that are too small, so that a run can say so before the discriminator's first step. */
  checkSize(width: number, height: number): void {
    if (Math.min(width, height) >= this.#smallestSide) return;
    const cause = `the discriminator needs pictures of at least ${this.#smallestSide} pixels a side`;
    throw new InputError(`${cause}, not ${width}x${height}; use larger ones, or give it fewer layers`);
  }

  /** [B, C, H, W] -> logits [B, 1, h, w], positive for real */
  forward(images: Tensor, mode?: Mode): Tensor {
    this.checkSize(images.shape[3], images.shape[2]);
    return this.main.reduce((x, layer) => layer.forward(x, mode), images);
  }
}

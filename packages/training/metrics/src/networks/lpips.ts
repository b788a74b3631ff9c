import { InputError } from "@reverie/base";
import type { WeightSource } from "@reverie/checkpoint";
import { Conv2d, maxPool } from "@reverie/nn";
import { relu, type Tensor } from "@reverie/tensor";
import { loadFrozen, standardize, UNUSED_KEY, unitDifferences } from "./layers.js";

interface Stage {
  readonly width: number;
  /** The numbers that its convolutions have in checkpoints. */
  readonly layers: readonly number[];
  /** Default 3 × 3, keeping the size. */
  readonly conv?: { readonly kernel: number; readonly stride?: number; readonly padding: number };
  /** The kernel of the pooling before it, which halves the size. */
  readonly pool?: number;
}

interface Backbone {
  readonly smallestSide: number;
  readonly stages: readonly Stage[];
}

const VGG: Backbone = {
  smallestSide: 16,
  stages: [
    { width: 64, layers: [0, 2] },
    { width: 128, layers: [5, 7], pool: 2 },
    { width: 256, layers: [10, 12, 14], pool: 2 },
    { width: 512, layers: [17, 19, 21], pool: 2 },
    { width: 512, layers: [24, 26, 28], pool: 2 },
  ],
};
const ALEXNET: Backbone = {
  smallestSide: 31,
  stages: [
    { width: 64, layers: [0], conv: { kernel: 11, stride: 4, padding: 2 } },
    { width: 192, layers: [3], conv: { kernel: 5, padding: 2 }, pool: 3 },
    { width: 384, layers: [6], pool: 3 },
    { width: 256, layers: [8] },
    { width: 256, layers: [10] },
  ],
};

/** Under any prefix, as in a taming-transformers checkpoint. */
const CALIBRATION = /^(?:.*\.)?lin(\d)\.model\.1\.weight$/;
const CONVOLUTION = /^(?:(?:.*\.)?net\.slice\d|features)\.(\d+\.(?:weight|bias))$/;

/** Learned Perceptual Image Patch Similarity on VGG-16 or AlexNet (Zhang et al., 2018). */
export class Lpips {
  readonly features = new Map<number, Conv2d>();
  readonly calibration: Conv2d[];
  readonly #backbone: Backbone;

  private constructor(backbone: Backbone = VGG) {
    let inputs = 3;
    for (const { width, layers, conv = { kernel: 3, padding: 1 } } of backbone.stages) {
      for (const layer of layers) {
        this.features.set(layer, new Conv2d(inputs, width, conv, UNUSED_KEY));
        inputs = width;
      }
    }
    this.calibration = backbone.stages.map(({ width }) => new Conv2d(width, 1, { kernel: 1, bias: false }, UNUSED_KEY));
    this.#backbone = backbone;
  }

  static isIn({ weights }: WeightSource): boolean {
    return [...weights.keys()].some((name) => CALIBRATION.test(name));
  }

  static load({ location, weights }: WeightSource): Promise<Lpips> {
    const renamed = [...weights].map(
      ([name, array]) =>
        [name.replace(CALIBRATION, "calibration.$1.weight").replace(CONVOLUTION, "features.$1"), array] as const,
    );
    const own = new Map(renamed.filter(([name]) => /^(calibration|features)\./.test(name)));
    const first = own.get("features.0.weight");
    if (!first) {
      throw new InputError(
        `${location}: holds only LPIPS's linear layers; name the weights of VGG-16 as well, or AlexNet's`,
      );
    }
    return loadFrozen(new Lpips(first.shape[2] === 3 ? VGG : ALEXNET), { location, weights: own });
  }

  /** [B, 3, H, W] in [-1, 1] -> the activations at the end of each stage */
  taps(images: Tensor): Tensor[] {
    const { smallestSide, stages } = this.#backbone;
    if (Math.min(...images.shape.slice(2)) < smallestSide) {
      throw new InputError(`LPIPS needs frames of at least ${smallestSide} pixels a side; use a larger size`);
    }
    let x = standardize(images);
    return stages.map(({ layers, pool }) => {
      if (pool) x = maxPool(x, { kernel: pool, stride: 2 });
      for (const [layer, conv] of this.features) if (layers.includes(layer)) x = relu(conv.forward(x));
      return x;
    });
  }

  distance(a: Tensor, b: Tensor): Tensor {
    return unitDifferences(this.taps(a), this.taps(b))
      .map((difference, stage) => this.calibration[stage].forward(difference).mean([1, 2, 3]))
      .reduce((sum, term) => sum.add(term));
  }
}

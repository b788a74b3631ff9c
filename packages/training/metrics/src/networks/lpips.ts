import { InputError } from "@reverie/base";
import type { WeightSource } from "@reverie/checkpoint";
import { Conv2d, maxPool } from "@reverie/nn";
import { relu, type Tensor } from "@reverie/tensor";
import { loadFrozen, standardize, UNUSED_KEY, unitDifferences } from "./layers.js";

/** VGG-16's five stages. `layers` are the numbers that its convolutions have in checkpoints. */
const STAGES = [
  { width: 64, layers: [0, 2] },
  { width: 128, layers: [5, 7] },
  { width: 256, layers: [10, 12, 14] },
  { width: 512, layers: [17, 19, 21] },
  { width: 512, layers: [24, 26, 28] },
];
const SMALLEST_SIDE = 2 ** (STAGES.length - 1);

/** Under any prefix, as in a taming-transformers checkpoint. */
const CALIBRATION = /^(?:.*\.)?lin(\d)\.model\.1\.weight$/;
const CONVOLUTION = /^(?:(?:.*\.)?net\.slice\d|features)\.(\d+\.(?:weight|bias))$/;

/** Learned Perceptual Image Patch Similarity on VGG-16 (Zhang et al., 2018). */
export class Lpips {
  readonly features = new Map<number, Conv2d>();
  readonly calibration: Conv2d[] = STAGES.map(
    ({ width }) => new Conv2d(width, 1, { kernel: 1, bias: false }, UNUSED_KEY),
  );

  private constructor() {
    let inputs = 3;
    for (const { width, layers } of STAGES) {
      for (const layer of layers) {
        this.features.set(layer, new Conv2d(inputs, width, { kernel: 3, padding: 1 }, UNUSED_KEY));
        inputs = width;
      }
    }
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
    if (!own.has("features.0.weight")) {
      throw new InputError(`${location}: holds only LPIPS's linear layers; name the weights of VGG-16 as well`);
    }
    return loadFrozen(new Lpips(), { location, weights: own });
  }

  /** [B, 3, H, W] in [-1, 1] -> the activations at the end of each stage */
  taps(images: Tensor): Tensor[] {
    if (Math.min(...images.shape.slice(2)) < SMALLEST_SIDE) {
      throw new InputError(`LPIPS needs frames of at least ${SMALLEST_SIDE} pixels a side; use a larger size`);
    }
    let x = standardize(images);
    return STAGES.map(({ layers }, stage) => {
      if (stage > 0) x = maxPool(x, { kernel: 2 });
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

import { InputError } from "@reverie/base";
import type { WeightSource } from "@reverie/checkpoint";
import { Conv2d, maxPool } from "@reverie/nn";
import { relu, type Tensor } from "@reverie/tensor";
import { loadFrozen, UNUSED_KEY } from "./layers.js";

/** The numbers of each stage's convolutions in torchvision's `features`, up to the first of the last stage. */
const STAGES = [[0, 2], [5, 7], [10, 12, 14, 16], [19, 21, 23, 25], [28]];
/** CADDY's published recipe counts all but the first stage twice. */
const WEIGHTS = [1, 2, 2, 2, 2];
const SMALLEST_SIDE = 2 ** (STAGES.length - 1);

/** VGG-19 as CADDY uses it (Menapace et al., 2021): the first activation of each stage, on images in [-1, 1]. */
export class Vgg19 {
  readonly features = new Map<number, Conv2d>();

  /** VGG-16's numbering ends at 28. */
  static isIn({ weights }: WeightSource): boolean {
    return [...STAGES.flat(), 34].every((layer) => weights.get(`features.${layer}.weight`)?.shape.length === 4);
  }

  static load({ location, weights }: WeightSource): Promise<Vgg19> {
    const network = new Vgg19();
    for (const layer of STAGES.flat()) {
      const [outputs, inputs] = weights.get(`features.${layer}.weight`)?.shape ?? [];
      network.features.set(layer, new Conv2d(inputs, outputs, { kernel: 3, padding: 1 }, UNUSED_KEY));
    }
    const used = [...weights].filter(([name]) => network.features.has(Number(/^features\.(\d+)\./.exec(name)?.[1])));
    return loadFrozen(network, { location, weights: new Map(used) });
  }

  /** The weighted sum of the stages' mean absolute differences, [B]. */
  distance(a: Tensor, b: Tensor): Tensor {
    return this.#sum(a, b, (x, y, stage) => x.sub(y).abs().mean(1).mul(WEIGHTS[stage]));
  }

  /** The mean of the stages' cosine similarities, [B]. */
  similarity(a: Tensor, b: Tensor): Tensor {
    const length = (x: Tensor): Tensor => x.square().sum(1).sqrt();
    return this.#sum(a, b, (x, y) =>
      x
        .mul(y)
        .sum(1)
        .div(length(x).mul(length(y)).maximum(1e-6)),
    ).div(STAGES.length);
  }

  #sum(a: Tensor, b: Tensor, term: (x: Tensor, y: Tensor, stage: number) => Tensor): Tensor {
    const [first, second] = [a, b].map((images) => this.#taps(images));
    return first.map((x, stage) => term(x, second[stage], stage)).reduce((sum, next) => sum.add(next));
  }

  #taps(images: Tensor): Tensor[] {
    if (Math.min(...images.shape.slice(2)) < SMALLEST_SIDE) {
      throw new InputError(`VGG-19 needs frames of at least ${SMALLEST_SIDE} pixels a side; use a larger size`);
    }
    const taps: Tensor[] = [];
    let x = images;
    for (const [layer, conv] of this.features) {
      const opensStage = STAGES.some(([first]) => first === layer);
      x = relu(conv.forward(opensStage && layer > 0 ? maxPool(x, { kernel: 2 }) : x));
      if (opensStage) taps.push(x.reshape([x.shape[0], -1]));
    }
    return taps;
  }
}

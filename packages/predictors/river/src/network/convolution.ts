import { Conv2d, Linear, zeros } from "@reverie/nn";
import { concat, type Key, silu, stack, type Tensor } from "@reverie/tensor";
import type { RiverConfig } from "../config.js";
import { noiseShare, perSample } from "../path.js";
import { Positions } from "./positions.js";
import type { Conditions, Regressor, RegressorSize } from "./regressor.js";

/** The deviation that is assumed for a standardized latent's change from one frame to the next. */
const CHANGE = 0.5;
/** Keeps the velocity finite at the end of the path. */
const LEAST_NOISE = 0.02;
/** In deviations. Footage unlike its own would otherwise drive its frames to infinity. */
const FURTHEST = 16;
const KEEP_SIZE = { kernel: 3, padding: 1 };

/** A gated convolution, which is told the time and the distance. */
class Block {
  readonly modulation: Linear;
  readonly conv1: Conv2d;
  readonly conv2: Conv2d;

  constructor(width: number, key: Key) {
    this.modulation = new Linear(width, 2 * width, { init: zeros }, key.fold("modulation"));
    this.conv1 = new Conv2d(width, 2 * width, KEEP_SIZE, key.fold("conv1"));
    this.conv2 = new Conv2d(width, width, { kernel: 1, init: zeros }, key.fold("conv2"));
  }

  /** x [B, D, h, w], clock [B, D] -> [B, D, h, w] */
  forward(x: Tensor, clock: Tensor): Tensor {
    const [gain, shift] = this.modulation.forward(clock).rearrange("b d -> b d 1 1").split(2, 1);
    const [value, gate] = this.conv1.forward(x.mul(gain.add(1)).add(shift)).split(2, 1);
    return x.add(this.conv2.forward(value.mul(silu(gate))));
  }
}

/**
 * A small regressor that is not the paper's. It guesses the finished frame, as a change to the previous one, and
 * heads straight for it. So it starts out as "nothing moves", and what it learns in one place holds in all.
 */
export class ConvolutionRegressor implements Regressor {
  readonly clock: Linear;
  readonly conv_in: Conv2d;
  readonly position_encoding: Positions;
  readonly blocks: Block[];
  readonly conv_out: Conv2d;
  readonly #sigma: number;

  constructor({ width, midDepth, sigma }: RiverConfig, size: RegressorSize, key: Key) {
    const { latentWidth, controlWidth = 0, grid } = size;
    this.clock = new Linear(3, width, {}, key.fold("clock"));
    this.conv_in = new Conv2d(3 * latentWidth + controlWidth, width, KEEP_SIZE, key.fold("conv_in"));
    this.position_encoding = new Positions(width, { rows: Math.max(...grid), init: zeros }, key);
    this.blocks = Array.from({ length: midDepth }, (_, i) => new Block(width, key.fold(i)));
    this.conv_out = new Conv2d(width, 2 * latentWidth, { kernel: 1, init: zeros }, key);
    this.#sigma = sigma;
  }

  forward(point: Tensor, time: Tensor, { reference, context, distance, control }: Conditions): Tensor {
    const [, , h, w] = point.shape;
    const noise = noiseShare(time, this.#sigma);
    // The best linear guess of the change from the point alone: 0 at the start of the path, and exact at its end.
    const trust = time.mul(CHANGE ** 2).div(time.mul(CHANGE).square().add(noise.square()));
    const hint = point.sub(reference.mul(perSample(time))).mul(perSample(trust));
    const clock = silu(this.clock.forward(stack([time, trust, distance.log()], 1).mul(4).sub(1)));

    const controls = control ? [control.rearrange("b (h w) d -> b d h w", { h })] : [];
    const inputs = concat([hint.div(CHANGE), reference, reference.sub(context), ...controls], 1);
    const positions = this.position_encoding.forward(h, w).rearrange("(h w) d -> d h w", { h });
    const hidden = this.blocks.reduce(
      (x, block) => block.forward(x, clock),
      this.conv_in.forward(inputs).add(positions),
    );
    const [change, gate] = this.conv_out.forward(hidden).split(2, 1);

    const guess = reference.add(change).add(hint.mul(gate)).clamp(-FURTHEST, FURTHEST);
    return guess.sub(point.mul(1 - this.#sigma)).div(perSample(noise.maximum(LEAST_NOISE)));
  }

  /** Undoes the division above, so that the error of the guess counts alike at all times. */
  emphasis(time: Tensor): Tensor {
    return noiseShare(time, this.#sigma).square();
  }
}

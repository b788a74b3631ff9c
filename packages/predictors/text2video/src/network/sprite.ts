import type { Backdrop } from "@reverie/nn";
import { interpolation, Linear, normalInit, sampleBilinear } from "@reverie/nn";
import { concat, type Key, sigmoid, stopGradient, type Tensor, tanh } from "@reverie/tensor";
import type { SpriteConfig } from "../config.js";
import { type Generator, Perceptron, ramp } from "./parts.js";

/** What an output of 1 changes in a frame: the position as a share of the side, radians, and the log of the size. */
export const STEP = { position: 1 / 40, angle: 0.15, scale: 0.03 };
/** The background's own colours lie on a grid of this side. */
const CELLS = 12;
/** How far they may stray from the backdrop, in units of its spread. */
const STRAY = 4;
/** Logits of opacity for each pixel inside an edge. */
const SHARPNESS = 3;

export const spriteSide = ({ size, network }: SpriteConfig): number =>
  Math.max(4, Math.round(network.share * Math.min(size.width, size.height)));

/** The sprite is pasted at whole pixels and drawn at the fraction that is left, so it is as sharp at every place. */
const cornerOf = (centre: Tensor, side: number): Tensor => stopGradient(centre.sub((side - 1) / 2).round());

/** Each is [B, T]. */
interface Poses {
  readonly x: Tensor;
  readonly y: Tensor;
  readonly angle: Tensor;
  readonly scale: Tensor;
}

/** Draws one picture with an outline, and moves, turns and scales it over a still background. */
export class SpriteGenerator implements Generator {
  readonly look: Perceptron;
  readonly motion: Perceptron;
  readonly heads: Readonly<Record<"texture" | "tint" | "background" | "centre" | "drift" | "steps" | "swing", Linear>>;
  readonly #backdrop: Backdrop;
  readonly #config: SpriteConfig;

  constructor(config: SpriteConfig, backdrop: Backdrop, key: Key) {
    const { frames, noiseWidth, textWidth, network } = config;
    const { width } = network;
    const head = (name: string, outputs: number, gain: number): Linear =>
      new Linear(width, outputs, { init: normalInit(gain / Math.sqrt(width)) }, key.fold(name));
    this.look = new Perceptron([noiseWidth - 3 + textWidth, width, width], key.fold("look"));
    this.motion = new Perceptron([noiseWidth - 1 + textWidth, width, width, width], key.fold("motion"));
    this.heads = {
      texture: head("texture", 4 * spriteSide(config) ** 2, 0.01),
      tint: head("tint", 3, 0.1),
      background: head("background", 3 * CELLS ** 2, 0.01),
      centre: head("centre", 2, 0.3),
      drift: head("drift", 4, 0.05),
      steps: head("steps", 4 * (frames - 1), 0.1),
      swing: head("swing", 4 * (frames - 1), 0.1),
    };
    this.#backdrop = backdrop;
    this.#config = config;
  }

  forward(noise: Tensor, text: Tensor): Tensor {
    const [coin, place, rest] = noise.split([1, 2, noise.shape[1] - 3], 1);
    const look = this.look.forward(concat([rest, text], 1));
    const poses = this.#poses(this.motion.forward(concat([place, rest, text], 1)), coin.sign(), place);
    const [colour, opacity] = this.#paste(this.#draw(look, poses), poses).split([3, 1], 1);
    return this.#background(look).mul(opacity.neg().add(1)).add(colour);
  }

  /** The `coin` of ±1 chooses between two ways, such as left first or right first, with nothing in between. */
  #poses(motion: Tensor, coin: Tensor, jitter: Tensor): Poses {
    const { frames, size } = this.#config;
    const drift = this.heads.drift.forward(motion).reshape([-1, 4, 1]);
    const swing = this.heads.swing.forward(motion).mul(coin);
    const steps = this.heads.steps
      .forward(motion)
      .add(swing)
      .reshape([-1, 4, frames - 1]);
    const totals = steps.add(drift).cumsum(2).pad(2, 1, 0).split(4, 1);
    const [x, y, angle, scale] = totals.map((total) => total.reshape([-1, frames]));
    const centred = (total: Tensor): Tensor => total.sub(total.mean(1, { keepDims: true }));
    const [across, down] = tanh(this.heads.centre.forward(motion).add(jitter.mul(0.4))).split(2, 1);
    const place = (centre: Tensor, path: Tensor, length: number): Tensor =>
      centre
        .mul(0.5)
        .add(centred(path).mul(STEP.position))
        .mul(length)
        .add((length - 1) / 2);
    return {
      x: place(across, x, size.width),
      y: place(down, y, size.height),
      angle: angle.mul(STEP.angle),
      scale: centred(scale).mul(STEP.scale).exp(),
    };
  }

  /** The sprite in each frame, turned and scaled: colour times opacity, and opacity. [B, 4, T, S, S] */
  #draw(look: Tensor, { x, y, angle, scale }: Poses): Tensor {
    const side = spriteSide(this.#config);
    const perFrame = (value: Tensor): Tensor => value.rearrange("b t -> b t 1 1");
    const [cos, sin] = [angle.cos(), angle.sin()].map((value) => perFrame(value.div(scale)));
    const [across, down] = [x, y].map((centre, axis) => {
      return ramp(side)
        .reshape(axis === 0 ? [side] : [side, 1])
        .add(perFrame(cornerOf(centre, side).sub(centre)));
    });
    const [u, v] = [across.mul(cos).add(down.mul(sin)), down.mul(cos).sub(across.mul(sin))];
    // The discriminator reads between pixels, and would not see stripes a pixel wide.
    const blur = interpolation(ramp(side), side, 2);
    const texture = blur.matmul(this.heads.texture.forward(look).reshape([-1, 4, side, side]).matmul(blur));
    const [paint, edge] = sampleBilinear(texture, u.add((side - 1) / 2), v.add((side - 1) / 2)).split([3, 1], 1);
    // It starts as a disc. Edges are sharpened after the sampling, so they stay crisp at any angle and size.
    const radius = across.square().add(down.square()).add(0.01).sqrt().rearrange("b t h w -> b 1 t h w");
    const zoom = scale.rearrange("b t -> b 1 t 1 1");
    const opacity = sigmoid(
      edge
        .add(side / 4)
        .mul(zoom)
        .sub(radius)
        .mul(SHARPNESS),
    );
    const colour = tanh(paint.add(this.heads.tint.forward(look).reshape([-1, 3, 1, 1, 1])));
    return concat([colour.mul(opacity), opacity], 1);
  }

  /** [B, 4, T, S, S] -> [B, 4, T, H, W] */
  #paste(sprite: Tensor, { x, y }: Poses): Tensor {
    const { width, height } = this.#config.size;
    const side = sprite.shape[4];
    const places = (centre: Tensor, length: number): Tensor =>
      interpolation(cornerOf(centre, side).rearrange("b t -> b 1 t 1").add(ramp(side)), length);
    return places(y, height).matmul(sprite.matmul(places(x, width)), { transposeA: true });
  }

  /** [B, 3, 1, H, W] */
  #background(look: Tensor): Tensor {
    const { width, height } = this.#config.size;
    const stretch = (length: number): Tensor => interpolation(ramp(length).mul((CELLS - 1) / (length - 1)), CELLS);
    const cells = this.heads.background.forward(look).reshape([-1, 3, 1, CELLS, CELLS]);
    const stray = stretch(height).matmul(tanh(cells).matmul(stretch(width), { transposeB: true }));
    return stray.mul(this.#backdrop.spread.mul(STRAY)).add(this.#backdrop.level).clamp(-1, 1);
  }
}

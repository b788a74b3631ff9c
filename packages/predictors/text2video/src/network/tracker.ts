import type { Backdrop } from "@reverie/nn";
import { averagePool, interpolation } from "@reverie/nn";
import { concat, type Key, type Tensor, tanh } from "@reverie/tensor";
import type { SpriteConfig } from "../config.js";
import { type Lens, type Optics, Perceptron, ramp } from "./parts.js";
import { STEP, spriteSide } from "./sprite.js";

/** The whole scene is seen in squares, of which its shorter side has this many. */
const SCENE_CELLS = 8;
/** In pixels. A narrower blur would change with the fraction of a pixel, and jolt the generator's paths. */
const BLUR = 0.75;

const changes = (x: Tensor): Tensor => x.slice(1, 1).sub(x.slice(1, 0, -1));

/** `count` positions a pixel apart, centred on 0. */
const offsets = (count: number): Tensor => ramp(count).sub((count - 1) / 2);

/** Gaussian weights that read `side` pixels around each centre, from the middle of a row. [B, T] -> [B, T, side, length] */
function around(centre: Tensor, side: number, length: number): Tensor {
  const distance = centre.rearrange("b t -> b t 1 1").add(offsets(side).reshape([side, 1]).sub(offsets(length)));
  // The cap keeps the weights clear of denormal numbers, which are slow.
  const exponent = distance
    .square()
    .div(2 * BLUR ** 2)
    .minimum(20);
  return exponent
    .neg()
    .exp()
    .div(BLUR * Math.sqrt(2 * Math.PI));
}

/** How far pictures [B, T, S, S] turn and grow from frame to frame, by least squares (Lucas and Kanade, 1981). */
function turnAndGrowth(pictures: Tensor): Tensor[] {
  const side = pictures.shape[3];
  const middle = pictures
    .slice(1, 1)
    .add(pictures.slice(1, 0, -1))
    .div(2);
  const slope = interpolation(ramp(side).add(0.5), side).sub(interpolation(ramp(side).sub(0.5), side));
  const [dx, dy] = [middle.matmul(slope, { transposeB: true }), slope.matmul(middle)];
  const [x, y] = [offsets(side), offsets(side).reshape([side, 1])];
  const along = (pattern: Tensor): Tensor =>
    changes(pictures)
      .mul(pattern)
      .sum([2, 3])
      .div(pattern.square().sum([2, 3]).add(1))
      .neg();
  return [along(dy.mul(x).sub(dx.mul(y))).div(STEP.angle), along(dx.mul(x).add(dy.mul(y))).div(STEP.scale)];
}

class FlatLens extends Perceptron implements Lens {
  constructor(
    inputs: number,
    readonly width: number,
    key: Key,
  ) {
    super([inputs, width, width], key);
  }
}

/**
 * Follows whatever differs from the backdrop, as an eye would, and sees its motion through all frames, its look, and
 * the scene behind it. Convolutions would tell a misplaced sprite nothing about where to go.
 */
export class Tracker implements Optics {
  readonly lenses: readonly Lens[];
  readonly #backdrop: Backdrop;
  readonly #side: number;
  readonly #cell: number;

  constructor(config: SpriteConfig, backdrop: Backdrop, key: Key) {
    const { frames, size, network } = config;
    this.#backdrop = backdrop;
    this.#side = spriteSide(config);
    this.#cell = Math.floor(Math.min(size.width, size.height) / SCENE_CELLS);
    const cells = Math.floor(size.width / this.#cell) * Math.floor(size.height / this.#cell);
    this.lenses = [
      new FlatLens(2 + 4 * (frames - 1), network.width, key.fold("motion")),
      new FlatLens(3 * this.#side ** 2, network.width, key.fold("look")),
      new FlatLens(3 * cells, network.width, key.fold("scene")),
    ];
  }

  views(video: Tensor): Tensor[] {
    const { level, spread } = this.#backdrop;
    const [batch, , , height, width] = video.shape;
    const difference = video.sub(level);
    const [x, y] = this.#backdrop.locate(video);
    const path = [x.div(width), y.div(height)].flatMap((at) => {
      return [at.mean(1, { keepDims: true }).mul(4), changes(at).div(STEP.position)];
    });
    const [columns, rows] = [around(x, this.#side, width), around(y, this.#side, height)];
    const grey = rows.matmul(difference.mean(1).matmul(columns, { transposeB: true }));
    const first = difference.slice(2, 0, 1).reshape([batch, 3, height, width]);
    const look = rows.slice(1, 0, 1).matmul(first.matmul(columns.slice(1, 0, 1), { transposeB: true }));
    // Only where backgrounds differ is there a scene to judge.
    const scene = averagePool(first.mul(tanh(spread.mul(10)).reshape([3, height, width])), { kernel: this.#cell });
    return [concat([...path, ...turnAndGrowth(grey)], 1), look.reshape([batch, -1]), scene.reshape([batch, -1])];
  }
}

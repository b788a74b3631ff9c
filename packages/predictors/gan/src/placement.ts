import { interpolation } from "@reverie/nn";
import { arange, Parameter, type Tensor, tanh, Variable } from "@reverie/tensor";
import type { GanConfig } from "./config.js";

/** Lets a patch reach white while its tanh still has a slope. A patch that saturates never recovers. */
const HEADROOM = 1.2;

/** Puts a patch on a plain ground. Convolutions alone are slow to learn to draw one small thing anywhere. */
export class Placement {
  readonly place = new Parameter([2, 2], { initial: () => Float32Array.of(0.8, 0, 0, 0.8) });
  /** [C, 1, 1]: the training pictures' median colour. */
  readonly ground: Variable;
  readonly #image: GanConfig["image"];

  constructor({ image, grey }: GanConfig) {
    this.ground = new Variable([grey ? 1 : 3, 1, 1]);
    this.#image = image;
  }

  /** pictures [N, C, H, W] */
  async fit(pictures: Tensor): Promise<void> {
    const values = await pictures.rearrange("n c h w -> c (n h w)").floats();
    const each = values.length / this.ground.size;
    const median = (_: number, channel: number): number =>
      values.slice(channel * each, (channel + 1) * each).sort()[each >> 1];
    this.ground.load(new Float32Array(this.ground.size).map(median));
  }

  /** patch [B, C, S, S], noise [B, 2] -> [B, C, H, W], all but the noise in [-1, 1] */
  forward(patch: Tensor, noise: Tensor): Tensor {
    const side = patch.shape[3];
    const pixels = arange(side).cast("float32");
    const [columns, rows] = tanh(noise.matmul(this.place))
      .split(2, 1)
      .map((share, axis) => {
        const length = axis === 0 ? this.#image.width : this.#image.height;
        const corner = share.mul((length - side / 2) / 2).add((length - side) / 2);
        return interpolation(corner.reshape([-1, 1, 1]).add(pixels), length);
      });
    // It fades out toward its rim, so that it leaves no seam.
    const squares = pixels
      .sub((side - 1) / 2)
      .div(side / 2)
      .square();
    const fade = squares
      .add(squares.reshape([side, 1]))
      .sqrt()
      .neg()
      .add(1)
      .mul(2.5)
      .clamp(0, 1);
    const change = patch.mul(HEADROOM).clamp(-1, 1).sub(this.ground).mul(fade);
    return rows.matmul(change.matmul(columns), { transposeA: true }).add(this.ground);
  }
}

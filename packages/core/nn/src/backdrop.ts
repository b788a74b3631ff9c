import { arange, relu, type Tensor, Variable } from "@reverie/tensor";

/** A squared difference from the backdrop below this is noise. */
const NOISE = 0.02;

/** What the training clips have in common at each pixel. It is measured once, not learned by gradient. */
export class Backdrop {
  /** [3, 1, H, W]: the median. */
  readonly level: Variable;
  /** The median distance from it: zero before a plain wall, and large where every clip has a scene of its own. */
  readonly spread: Variable;

  constructor({ width, height }: { readonly width: number; readonly height: number }) {
    this.level = new Variable([3, 1, height, width]);
    this.spread = new Variable([3, 1, height, width]);
  }

  /** frames [N, 3, 1, H, W] */
  async fit(frames: Tensor): Promise<void> {
    const values = await frames.floats();
    const { size } = this.level;
    const [level, spread] = [new Float32Array(size), new Float32Array(size)];
    const samples = new Float32Array(frames.shape[0]);
    const middle = samples.length >> 1;
    for (let at = 0; at < size; at++) {
      for (let i = 0; i < samples.length; i++) samples[i] = values[i * size + at];
      level[at] = samples.sort()[middle];
      spread[at] = samples.map((value) => Math.abs(value - level[at])).sort()[middle];
    }
    this.level.load(level);
    this.spread.load(spread);
  }

  /** The centre of whatever differs from it, in pixels from the middle. video [B, 3, T, H, W] -> x and y, [B, T] each */
  locate(video: Tensor): Tensor[] {
    const floor = this.spread.square().mean(0).mul(4).add(NOISE);
    const salience = relu(video.sub(this.level).square().mean(1).sub(floor)); // [B, T, H, W]
    return [salience.sum(2), salience.sum(3)].map((profile) => {
      const length = profile.shape[2];
      const offsets = arange(length)
        .cast("float32")
        .sub((length - 1) / 2);
      return profile.mul(offsets).sum(2).div(profile.sum(2).add(0.1));
    });
  }
}

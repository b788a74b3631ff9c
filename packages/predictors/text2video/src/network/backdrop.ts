import type { Size } from "@reverie/media";
import { type Tensor, Variable } from "@reverie/tensor";

/** What the training clips have in common at each pixel. It is measured once, not learned by gradient. */
export class Backdrop {
  /** [3, 1, H, W]: the median. */
  readonly level: Variable;
  /** The median distance from it: zero before a plain wall, and large where every clip has a scene of its own. */
  readonly spread: Variable;

  constructor({ width, height }: Size) {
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
}

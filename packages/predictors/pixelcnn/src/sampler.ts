import { type DrawOptions, drawCode } from "@reverie/nn";
import { byCodebook } from "@reverie/priors";
import { compile, concat, type Key, scalar, stack, type Tensor, tensor, uniform } from "@reverie/tensor";
import { NO_CODE } from "./history.js";
import type { Conditions } from "./layer.js";
import type { Network } from "./network.js";

/** One frame's codes for each sample of a batch. */
export interface FrameRequest {
  /** [B, h, w, M] */
  readonly shape: readonly number[];
  /** The frames before it that it may see, each [B, 1, h, w, M], and its own number in the video. */
  readonly earlier: readonly Tensor[];
  readonly index: number;
  readonly labels?: Tensor;
  readonly draw: DrawOptions;
  readonly key: Key;
  /** Called after each row. */
  onRow(): void;
}

interface RowState {
  /** [B, h, w, M]: the codes so far, those of the previous frame, and what decides each. */
  readonly frame: Tensor;
  readonly before: Tensor;
  readonly uniforms: Tensor;
  /** Each layer's, [B, 2d, 1, w]. */
  readonly hints: readonly Tensor[];
}

const at = (index: number): Tensor => tensor(Int32Array.of(index));

/**
 * Draws codes in raster order. The vertical stream knows nothing of the present row, so it runs once a row, and each
 * code costs only one row of the horizontal stream.
 */
export class Sampler {
  readonly #remember;
  readonly #lookAbove;
  readonly #drawOne;

  constructor(network: Network) {
    const embed = (codes: Tensor): Tensor => network.embedding.forward(codes).rearrange("b h w d -> b d h w");

    const { history } = network;
    this.#remember =
      history &&
      compile((frames: readonly Tensor[], start: Tensor) => {
        const memories = history.forward(network.embedding.forward(concat(frames, 1)), start);
        return memories
          .rearrange("(b t) d h w -> t b d h w", { t: frames.length })
          .take(scalar(frames.length - 1, "int32"));
      });
    this.#lookAbove = compile((frame: Tensor, conditions: Conditions, row: Tensor) => {
      return network.vertical(embed(frame), conditions).map((hint) => hint.take(row, 2));
    });
    this.#drawOne = compile((state: RowState, row: Tensor, column: Tensor, draw: DrawOptions) => {
      const features = network.horizontal(embed(state.frame.take(row, 1)), state.hints).take(column, 3);
      const [before, all] = [state.before, state.uniforms].map((x) => x.take(row, 1).take(column, 2));
      const uniforms = byCodebook(all);
      return stack(network.predict(features, before, (logits, m) => drawCode(logits, uniforms[m], draw)).chosen, -1);
    });
  }

  /** -> int32 [B, 1, h, w, M] */
  async drawFrame({ shape, earlier, index, labels, draw, key, onRow }: FrameRequest): Promise<Tensor> {
    const [batch, height, width, books] = shape;
    const values = new Int32Array(batch * height * width * books);
    const frame = tensor(values, shape);
    const whole = tensor(values, [batch, 1, height, width, books]);
    const before = tensor((await earlier.at(-1)?.ints()) ?? values.map(() => NO_CODE), shape);
    const uniforms = uniform(key, shape);
    const memory = await this.#remember?.([...earlier, whole], scalar(index - earlier.length, "int32"));
    for (let row = 0; row < height; row++) {
      const hints = await this.#lookAbove(frame, { labels, memory }, at(row));
      for (let column = 0; column < width; column++) {
        const drawn = await (await this.#drawOne({ frame, before, hints, uniforms }, at(row), at(column), draw)).ints();
        for (let b = 0; b < batch; b++) {
          values.set(drawn.subarray(b * books, (b + 1) * books), ((b * height + row) * width + column) * books);
        }
      }
      onRow();
    }
    return whole;
  }

  async dispose(): Promise<void> {
    for (const compiled of [this.#remember, this.#lookAbove, this.#drawOne]) await compiled?.dispose();
  }
}

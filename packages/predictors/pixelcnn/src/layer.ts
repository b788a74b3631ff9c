import { Conv2d, Embedding, uniformInit } from "@reverie/nn";
import { conv, type Key, sigmoid, type Tensor, tanh } from "@reverie/tensor";

/** What a whole frame is conditioned on. */
export interface Conditions {
  /** int32 [N] */
  readonly labels?: Tensor;
  /** [N, d, h, w]: what the earlier frames say about each position. */
  readonly memory?: Tensor;
}

export interface LayerOptions {
  readonly width: number;
  readonly kernel: number;
  /** The first layer alone must not see the code that it predicts. */
  readonly first: boolean;
  readonly classes: number;
  readonly remembers: boolean;
}

/** Xavier-uniform weights and a zero bias. Odd kernels keep the size. */
export function xavierConv(inputs: number, outputs: number, [rows, columns]: readonly number[], key: Key): Conv2d {
  const init = uniformInit(Math.sqrt(6 / (rows * columns * (inputs + outputs))));
  return new Conv2d(inputs, outputs, { kernel: [rows, columns], padding: [rows >> 1, columns >> 1], init }, key);
}

function gate(x: Tensor): Tensor {
  const [value, opening] = x.split(2, 1);
  return tanh(value).mul(sigmoid(opening));
}

/** van den Oord et al. (2016): a vertical stream over the rows above, and a horizontal one along the present row. */
export class GatedLayer {
  readonly class_cond_embedding?: Embedding;
  readonly memory_to_gates?: Conv2d;
  readonly vert_stack: Conv2d;
  readonly horiz_stack: Conv2d;
  readonly vert_to_horiz: Conv2d;
  readonly horiz_resid: Conv2d;
  readonly #reach: number;
  readonly #first: boolean;

  constructor({ width, kernel, first, classes, remembers }: LayerOptions, key: Key) {
    const gates = 2 * width;
    this.#reach = (kernel - 1) / 2;
    this.#first = first;
    this.class_cond_embedding = classes > 0 ? new Embedding(classes, gates, {}, key.fold("class")) : undefined;
    this.memory_to_gates = remembers ? xavierConv(width, gates, [1, 1], key.fold("memory_to_gates")) : undefined;
    this.vert_stack = xavierConv(width, gates, [this.#reach + 1, kernel], key.fold("vert_stack"));
    this.horiz_stack = xavierConv(width, gates, [1, this.#reach + 1], key.fold("horiz_stack"));
    this.vert_to_horiz = xavierConv(gates, gates, [1, 1], key.fold("vert_to_horiz"));
    this.horiz_resid = xavierConv(width, width, [1, 1], key.fold("horiz_resid"));
  }

  /** [N, d, h, w] -> the next vertical stream, and the hint [N, 2d, h, w] that it gives the horizontal one */
  vertical(stream: Tensor, { labels, memory }: Conditions): { stream: Tensor; hint: Tensor } {
    const ofClass = labels && this.class_cond_embedding?.forward(labels).rearrange("n c -> n c 1 1");
    const ofMemory = memory && this.memory_to_gates?.forward(memory);
    const conditioned = (x: Tensor): Tensor =>
      [ofClass, ofMemory].reduce((sum: Tensor, y) => (y ? sum.add(y) : sum), x);
    const above = this.#lookBack(this.vert_stack, stream, "up");
    return { stream: gate(conditioned(above)), hint: conditioned(this.vert_to_horiz.forward(above)) };
  }

  /** [N, d, rows, w] -> the next horizontal stream. Rows do not mix, so one may be run alone. */
  horizontal(stream: Tensor, hint: Tensor): Tensor {
    const update = this.horiz_resid.forward(gate(this.#lookBack(this.horiz_stack, stream, "left").add(hint)));
    return this.#first ? update : update.add(stream);
  }

  /** A convolution whose last tap lies on the output's own row or column. The first layer leaves that tap out. */
  #lookBack({ weight, bias }: Conv2d, x: Tensor, direction: "up" | "left"): Tensor {
    const back = [this.#reach, 0] as const;
    const [axis, padding] = direction === "up" ? [2, [back, this.#reach]] : [3, [0, back]];
    const taps = this.#first ? weight.slice(axis, 0, -1) : weight;
    const y = conv(x, taps, { padding }).slice(axis, 0, x.shape[axis]);
    return bias ? y.add(bias.rearrange("c -> c 1 1")) : y;
  }
}

import type { Size } from "@reverie/media";
import { BatchNorm, type Conv2d, type Mode } from "@reverie/nn";
import { concat, conv, type Key, Parameter, sigmoid, type Tensor, tanh } from "@reverie/tensor";
import type { PaperConfig } from "../config.js";
import type { Tensors } from "../network.js";
import { Plain, sameConv, Up } from "./blocks.js";

const GATES = ["input_gate", "forget_gate", "output_gate", "cell_gate"];

/** A convolutional LSTM whose first state is learned, which ties it to one size. */
class Lstm {
  readonly initial_hidden_state: Parameter;
  readonly initial_hidden_cell_state: Parameter;
  readonly cell: ReadonlyMap<string, Conv2d>;

  constructor(inputs: number, width: number, grid: readonly number[], key: Key) {
    this.initial_hidden_state = new Parameter([width, ...grid]);
    this.initial_hidden_cell_state = new Parameter([width, ...grid]);
    this.cell = new Map(GATES.map((gate) => [gate, sameConv(inputs + width, width, key.fold(gate), { bias: true })]));
  }

  forward(x: Tensor, h: Tensor, c: Tensor): [h: Tensor, c: Tensor] {
    // The four gates read the same input, so they run as one convolution.
    const gates = [...this.cell.values()];
    const bias = concat(gates.flatMap((gate) => gate.bias ?? [])).reshape([-1, 1, 1]);
    const all = conv(concat([x, h], 1), concat(gates.map(({ weight }) => weight)), { padding: 1 }).add(bias);
    const [input, forget, output, fresh] = all.split(GATES.length, 1);
    const next = sigmoid(forget)
      .mul(c)
      .add(sigmoid(input).mul(tanh(fresh)));
    return [sigmoid(output).mul(tanh(next)), next];
  }
}

export class Dynamics {
  readonly recurrent_layers_blocks: (readonly [Lstm, BatchNorm])[];
  readonly non_recurrent_blocks: (Plain | Up)[];

  constructor({ encoder: [, , state], hidden, actionDim }: PaperConfig, size: Size, actions: number, key: Key) {
    const control = actions + actionDim;
    this.recurrent_layers_blocks = [
      [state, hidden, 8],
      [2 * hidden, 2 * hidden, 16],
      [hidden, hidden, 8],
    ].map(([inputs, width, stride], i) => [
      new Lstm(inputs + control, width, [size.height / stride, size.width / stride], key.fold(i)),
      new BatchNorm(width),
    ]);
    this.non_recurrent_blocks = [
      new Plain(hidden + control, 2 * hidden, 2, key.fold("down")),
      new Up(2 * hidden + control, hidden, "after", key.fold("up")),
      new Plain(hidden + control, hidden, 1, key.fold("last")),
    ];
  }

  /** The memory at the start of a sequence: `h0`, `c0`, `h1` and so on. */
  rest(batch: number): Tensors {
    const forAll = (x: Tensor): Tensor => x.broadcastTo([batch, ...x.shape]);
    return Object.fromEntries(
      this.recurrent_layers_blocks.flatMap(([lstm], i) => [
        [`h${i}`, forAll(lstm.initial_hidden_state)],
        [`c${i}`, forAll(lstm.initial_hidden_cell_state)],
      ]),
    );
  }

  /** state [B, C, h, w], control [B, K + D] -> each block's output, of which the last is the hidden map [B, N, h, w] */
  forward(state: Tensor, control: Tensor, memory: Tensors, mode?: Mode): { maps: Tensor[]; memory: Tensors } {
    const steered = (x: Tensor): Tensor =>
      concat([x, control.reshape([...control.shape, 1, 1]).broadcastTo(x.shape.with(1, control.shape[1]))], 1);
    const next: Record<string, Tensor> = {};
    let x = state;
    const maps = this.recurrent_layers_blocks.map(([lstm, norm], i) => {
      [next[`h${i}`], next[`c${i}`]] = lstm.forward(steered(x), memory[`h${i}`], memory[`c${i}`]);
      x = this.non_recurrent_blocks[i].forward(steered(norm.forward(next[`h${i}`], mode)), mode);
      return x;
    });
    return { maps, memory: next };
  }
}

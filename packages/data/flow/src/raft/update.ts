import type { Conv2d } from "@reverie/nn";
import { concat, relu, sigmoid, type Tensor, tanh } from "@reverie/tensor";
import { conv, Unit } from "./layers.js";

class MotionEncoder {
  readonly convcorr1 = new Unit(324, 256, 1);
  readonly convcorr2 = new Unit(256, 192, 3);
  readonly convflow1 = new Unit(2, 128, 7);
  readonly convflow2 = new Unit(128, 64, 3);
  readonly conv = new Unit(256, 126, 3);

  forward(flow: Tensor, correlation: Tensor): Tensor {
    const matches = this.convcorr2.forward(this.convcorr1.forward(correlation));
    const motion = this.convflow2.forward(this.convflow1.forward(flow));
    return concat([this.conv.forward(concat([matches, motion], 1)), flow], 1);
  }
}

class ConvGru {
  readonly convz: Conv2d;
  readonly convr: Conv2d;
  readonly convq: Conv2d;

  constructor(kernel: [number, number]) {
    this.convz = conv(384, 128, kernel);
    this.convr = conv(384, 128, kernel);
    this.convq = conv(384, 128, kernel);
  }

  forward(hidden: Tensor, x: Tensor): Tensor {
    const [update, reset] = [this.convz, this.convr].map((gate) => sigmoid(gate.forward(concat([hidden, x], 1))));
    const candidate = tanh(this.convq.forward(concat([reset.mul(hidden), x], 1)));
    return hidden.add(update.mul(candidate.sub(hidden)));
  }
}

export class UpdateBlock {
  readonly motion_encoder = new MotionEncoder();
  readonly recurrent_block = { convgru1: new ConvGru([1, 5]), convgru2: new ConvGru([5, 1]) };
  readonly flow_head = { conv1: conv(128, 256, 3), conv2: conv(256, 2, 3) };

  /** hidden, context [B, 128, h, w], correlation [B, 324, h, w], flow [B, 2, h, w] */
  forward(
    state: { hidden: Tensor; flow: Tensor },
    context: Tensor,
    correlation: Tensor,
  ): { hidden: Tensor; flow: Tensor } {
    const { convgru1, convgru2 } = this.recurrent_block;
    const x = concat([context, this.motion_encoder.forward(state.flow, correlation)], 1);
    const hidden = convgru2.forward(convgru1.forward(state.hidden, x), x);
    const { conv1, conv2 } = this.flow_head;
    return { hidden, flow: state.flow.add(conv2.forward(relu(conv1.forward(hidden)))) };
  }
}

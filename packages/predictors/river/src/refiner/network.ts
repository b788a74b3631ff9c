import { Conv2d } from "@reverie/nn";
import { concat, type Key, relu, sigmoid, type Tensor, tanh } from "@reverie/tensor";
import { z } from "zod";

const count = z.int().positive();

export const RefinerConfig = z
  .strictObject({
    width: count.default(64).describe("Channels"),
    groups: count.default(3).describe("Residual groups"),
    blocks: count.default(3).describe("Blocks in a group"),
    reduction: z.int().default(8).describe("How much narrower a block's channel gate is; 0 for no gate"),
    tanh: z.boolean().default(false).describe("Squash the result into [-1, 1]"),
    residual: z
      .boolean()
      .default(false)
      .describe("Learn a correction to the frame, where the original learns the frame"),
  })
  .refine(({ width, reduction }) => reduction <= width, {
    path: ["reduction"],
    message: "exceeds the width; lower it",
  });
export type RefinerConfig = z.output<typeof RefinerConfig>;
export type RefinerSettings = z.input<typeof RefinerConfig>;

interface Part {
  forward(x: Tensor): Tensor;
}

const conv = (inputs: number, outputs: number, key: Key, kernel = 3): Conv2d =>
  new Conv2d(inputs, outputs, { kernel, padding: kernel >> 1 }, key);

/** `count` parts, then a convolution. */
const chain = (count: number, width: number, key: Key, create: (key: Key) => Part): Part[] => [
  ...Array.from({ length: count }, (_, i) => create(key.fold(i))),
  conv(width, width, key.fold("last")),
];

const around = (parts: readonly Part[], x: Tensor): Tensor => x.add(parts.reduce((y, part) => part.forward(y), x));

/** Two convolutions, whose channels are weighed by their means. Numbers are places in the original's sequences. */
class Block implements Part {
  readonly body: { readonly 0: Conv2d; readonly 2: Conv2d; readonly 3?: { conv_du: { 0: Conv2d; 2: Conv2d } } };

  constructor({ width, reduction }: RefinerConfig, key: Key) {
    const narrow = Math.floor(width / reduction);
    const gate = reduction > 0 && {
      0: conv(width, narrow, key.fold("in"), 1),
      2: conv(narrow, width, key.fold("out"), 1),
    };
    this.body = {
      0: conv(width, width, key.fold(0)),
      2: conv(width, width, key.fold(2)),
      ...(gate && { 3: { conv_du: gate } }),
    };
  }

  forward(x: Tensor): Tensor {
    const change = this.body[2].forward(relu(this.body[0].forward(x)));
    const gate = this.body[3]?.conv_du;
    if (!gate) return x.add(change);
    return x.add(change.mul(sigmoid(gate[2].forward(relu(gate[0].forward(change.mean([2, 3], { keepDims: true })))))));
  }
}

class Group implements Part {
  readonly body: Part[];

  constructor(config: RefinerConfig, key: Key) {
    this.body = chain(config.blocks, config.width, key, (own) => new Block(config, own));
  }

  forward(x: Tensor): Tensor {
    return around(this.body, x);
  }
}

/** A residual channel attention network (Zhang et al., 2018). */
export class RefinerNetwork {
  readonly config: RefinerConfig;
  readonly head: Conv2d;
  readonly body: Part[];
  readonly tail: Conv2d;

  constructor(config: RefinerConfig, key: Key) {
    this.config = config;
    this.head = conv(6, config.width, key.fold("head"));
    this.body = chain(config.groups, config.width, key.fold("body"), (own) => new Group(config, own));
    this.tail = conv(config.width, 3, key.fold("tail"));
  }

  /** The previous frame and the decoded one, each [B, 3, H, W] -> the refined frame. It only builds graph. */
  forward(previous: Tensor, decoded: Tensor): Tensor {
    const output = this.tail.forward(around(this.body, this.head.forward(concat([previous, decoded], 1))));
    const bounded = this.config.tanh ? tanh(output) : output;
    // Scaled down, so that an untrained network nearly keeps the frame.
    return this.config.residual ? decoded.add(bounded.mul(0.1)) : bounded;
  }
}

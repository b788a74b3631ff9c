import { Conv3d, LayerNorm } from "@reverie/nn";
import { type Key, moveAxis, relu, type Tensor } from "@reverie/tensor";
import type { VideoGptConfig } from "../config.js";

/** The factor by which the encoder shrinks a frame's sides. */
export const RESNET_STRIDE = 4;

/** A layer norm over the channels at each position. */
class ChannelNorm {
  readonly norm: { readonly norm: LayerNorm };

  constructor(channels: number) {
    this.norm = { norm: new LayerNorm(channels) };
  }

  forward(x: Tensor): Tensor {
    return moveAxis(this.norm.norm.forward(moveAxis(x, 1, -1)), -1, 1);
  }
}

function convolution(inputs: number, outputs: number, kernel: number, stride: number, key: Key): Conv3d {
  return new Conv3d(inputs, outputs, { kernel, padding: kernel >> 1, stride: [1, stride, stride], bias: false }, key);
}

class ResBlock {
  readonly conv1: Conv3d;
  readonly bnr1: ChannelNorm;
  readonly conv2: Conv3d;
  readonly bnr2: ChannelNorm;

  constructor(inputs: number, outputs: number, stride: number, key: Key) {
    this.conv1 = convolution(inputs, outputs, 3, stride, key.fold("conv1"));
    this.bnr1 = new ChannelNorm(outputs);
    this.conv2 = convolution(outputs, outputs, 3, 1, key.fold("conv2"));
    this.bnr2 = new ChannelNorm(outputs);
  }

  forward(x: Tensor, shortcut: Tensor = x): Tensor {
    const hidden = relu(this.bnr1.forward(this.conv1.forward(x)));
    // Unlike in other ResNets, the branch is rectified before the sum too.
    return relu(shortcut.add(relu(this.bnr2.forward(this.conv2.forward(hidden)))));
  }
}

class ProjectingBlock extends ResBlock {
  readonly proj_conv: Conv3d;
  readonly proj_bnr: ChannelNorm;

  constructor(inputs: number, outputs: number, stride: number, key: Key) {
    super(inputs, outputs, stride, key);
    this.proj_conv = convolution(inputs, outputs, 1, stride, key.fold("proj_conv"));
    this.proj_bnr = new ChannelNorm(outputs);
  }

  override forward(x: Tensor): Tensor {
    return super.forward(x, this.proj_bnr.forward(this.proj_conv.forward(x)));
  }
}

class Group {
  readonly start_block: ProjectingBlock;
  readonly blocks: readonly ResBlock[];

  constructor(inputs: number, outputs: number, depth: number, stride: number, key: Key) {
    this.start_block = new ProjectingBlock(inputs, outputs, stride, key.fold("start_block"));
    this.blocks = Array.from({ length: depth - 1 }, (_, i) => new ResBlock(outputs, outputs, 1, key.fold(i)));
  }

  forward(x: Tensor): Tensor {
    return this.blocks.reduce((hidden, block) => block.forward(hidden), this.start_block.forward(x));
  }
}

/** The 3-D ResNet that encodes the given frames. */
export class ResNet {
  readonly stem: readonly [Conv3d, ChannelNorm];
  readonly group1: Group;
  readonly group2: Group;
  readonly group3: Group;
  readonly group4: Group;

  constructor({ widths, depths }: VideoGptConfig["resnet"], key: Key) {
    this.stem = [convolution(3, widths[0], 3, 1, key.fold("stem")), new ChannelNorm(widths[0])];
    [this.group1, this.group2, this.group3, this.group4] = [1, 2, 2, 1].map(
      (stride, i) => new Group(widths[Math.max(0, i - 1)], widths[i], depths[i], stride, key.fold(i)),
    );
  }

  /** [B, 3, T, H, W] in [-1, 1] -> [B, T·H/4·W/4, width] */
  forward(frames: Tensor): Tensor {
    // The original's pixels are in [-0.5, 0.5].
    const stem = relu(this.stem[1].forward(this.stem[0].forward(frames.mul(0.5))));
    return [this.group1, this.group2, this.group3, this.group4]
      .reduce((hidden, group) => group.forward(hidden), stem)
      .rearrange("b c t h w -> b (t h w) c");
  }
}

import { downsampling, projection, type SoundLayer, through, upsampling } from "@reverie/music/parts";
import { Conv1d, zeros } from "@reverie/nn";
import { type Key, relu, type Tensor } from "@reverie/tensor";
import type { LevelConfig, ResnetConfig } from "../config.js";

export type Stretch = Pick<LevelConfig, "stride" | "downs">;

export function dilationsOf({ depth, growth, cycle = depth }: ResnetConfig): number[] {
  return Array.from({ length: depth }, (_, unit) => growth ** (unit % cycle));
}

class Unit implements SoundLayer {
  readonly conv1d_1: Conv1d;
  readonly conv1d_2: Conv1d;
  readonly #scale: number;

  constructor({ width, depth, innerMultiplier, resScale }: ResnetConfig, dilation: number, key: Key) {
    const inner = Math.floor(width * innerMultiplier);
    this.conv1d_1 = new Conv1d(width, inner, { kernel: 3, padding: dilation, dilation }, key.fold("conv1d_1"));
    this.conv1d_2 = new Conv1d(inner, width, { kernel: 1, init: zeros }, key.fold("conv1d_2"));
    this.#scale = resScale ? depth ** -0.5 : 1;
  }

  forward(x: Tensor): Tensor {
    return x.add(this.conv1d_2.forward(relu(this.conv1d_1.forward(relu(x)))).mul(this.#scale));
  }
}

class Resnet implements SoundLayer {
  readonly resnet_block: Unit[];

  constructor(config: ResnetConfig, { reversed }: { reversed: boolean }, key: Key) {
    const dilations = reversed ? dilationsOf(config).reverse() : dilationsOf(config);
    this.resnet_block = dilations.map((dilation, unit) => new Unit(config, dilation, key.fold(unit)));
  }

  forward(x: Tensor): Tensor {
    return through(this.resnet_block, x);
  }
}

/** [B, inputs, T] -> [B, outputs, T / stride^downs] */
export class DownStage implements SoundLayer {
  readonly downsample_block: SoundLayer[];
  readonly proj_out: Conv1d;

  constructor(inputs: number, outputs: number, config: ResnetConfig & Stretch, key: Key) {
    const { width, stride, downs } = config;
    this.downsample_block = Array.from({ length: downs }, (_, i) => [
      downsampling(i === 0 ? inputs : width, width, stride, key.fold(2 * i)),
      new Resnet(config, { reversed: false }, key.fold(2 * i + 1)),
    ]).flat();
    this.proj_out = projection(width, outputs, key.fold("proj_out"));
  }

  forward(x: Tensor): Tensor {
    return this.proj_out.forward(through(this.downsample_block, x));
  }
}

/** [B, channels, T] -> [B, channels, T · stride^downs] */
export class UpStage implements SoundLayer {
  readonly proj_in: Conv1d;
  readonly upsample_block: SoundLayer[];

  constructor(channels: number, config: ResnetConfig & Stretch & { readonly reversed: boolean }, key: Key) {
    const { width, stride, downs } = config;
    this.proj_in = projection(channels, width, key.fold("proj_in"));
    this.upsample_block = Array.from({ length: downs }, (_, i) => [
      new Resnet(config, config, key.fold(2 * i)),
      upsampling(width, i === downs - 1 ? channels : width, stride, key.fold(2 * i + 1)),
    ]).flat();
  }

  forward(x: Tensor): Tensor {
    return through(this.upsample_block, this.proj_in.forward(x));
  }
}

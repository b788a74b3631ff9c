import { BatchNorm, Conv2d, LayerNorm, Linear, type Mode, within } from "@reverie/nn";
import { concat, gelu, type Key, relu, type Tensor, tensor } from "@reverie/tensor";
import type { RiverConfig } from "../config.js";
import { Layer } from "./layer.js";
import { Positions } from "./positions.js";
import type { Conditions, Regressor, RegressorSize } from "./regressor.js";

const PROJECTION_WIDTH = 256;
const TIME_SCALE = 200;

/** Two linear layers around a ReLU. Numbers are places in the original's sequences. */
export class Projection {
  readonly 0: Linear;
  readonly 2: Linear;

  constructor(inputs: number, outputs: number, key: Key) {
    this[0] = new Linear(inputs, PROJECTION_WIDTH, {}, key.fold(0));
    this[2] = new Linear(PROJECTION_WIDTH, outputs, {}, key.fold(2));
  }

  forward(x: Tensor): Tensor {
    return this[2].forward(relu(this[0].forward(x)));
  }
}

/** time [B] -> [B, 1, width], cosines first */
function timeToken(time: Tensor, width: number): Tensor {
  const frequencies = Array.from({ length: width / 2 }, (_, i) => 10_000 ** (-i / (width / 2)));
  const angles = time.mul(TIME_SCALE).reshape([-1, 1, 1]).mul(tensor(frequencies));
  return concat([angles.cos(), angles.sin()], 2);
}

/** The original's regressor: a transformer over the latent grid, with long skips as in U-ViT (Bao et al., 2023). */
export class TransformerRegressor implements Regressor {
  readonly project_in: { readonly 1: Linear };
  readonly position_encoding: Positions;
  /** Of the distance, despite the name. */
  readonly time_projection: Projection;
  readonly in_blocks: Layer[];
  readonly mid_blocks: Layer[];
  readonly out_blocks: [join: Linear, layer: Layer][];
  readonly project_out: { readonly 0: Linear; readonly 2?: LayerNorm; readonly 3?: BatchNorm; readonly 4: Conv2d };

  constructor(config: RiverConfig, { latentWidth, controlWidth }: RegressorSize, key: Key) {
    const { width, depth, midDepth, outNorm } = config;
    const keys = (name: string, length: number): Key[] => Array.from({ length }, (_, i) => key.fold(name).fold(i));
    this.project_in = { 1: new Linear(3 * latentWidth, width, {}, key.fold("project_in")) };
    this.position_encoding = new Positions(width, {}, key.fold("position_encoding"));
    this.time_projection = new Projection(1, width, key.fold("time_projection"));
    this.in_blocks = keys("in", depth).map((own) => new Layer(config, {}, own));
    this.mid_blocks = keys("mid", midDepth).map((own) => new Layer(config, { controlled: !!controlWidth }, own));
    this.out_blocks = keys("out", depth).map((own) => [
      new Linear(2 * width, width, {}, own.fold("join")),
      new Layer(config, {}, own),
    ]);
    this.project_out = {
      0: new Linear(width, width, {}, key.fold("project_out")),
      ...(outNorm === "ln" ? { 2: new LayerNorm(width) } : { 3: new BatchNorm(width) }),
      4: new Conv2d(width, latentWidth, { kernel: 3, padding: 1 }, key.fold("conv_out")),
    };
  }

  forward(point: Tensor, time: Tensor, { reference, context, distance, control }: Conditions, mode?: Mode): Tensor {
    const [, , h, w] = point.shape;
    const cells = this.project_in[1]
      .forward(concat([point, reference, context], 1).rearrange("b c h w -> b (h w) c"))
      .add(this.position_encoding.forward(h, w))
      .add(this.time_projection.forward(distance.log().reshape([-1, 1, 1])));
    let x = concat([timeToken(time, cells.shape[2]), cells], 1); // [B, 1 + h·w, D]

    const skips: Tensor[] = [];
    for (const [i, layer] of this.in_blocks.entries()) {
      x = layer.forward(x, undefined, within(mode, `in ${i}`));
      skips.unshift(x);
    }
    for (const [i, layer] of this.mid_blocks.entries()) x = layer.forward(x, control, within(mode, `mid ${i}`));
    for (const [i, [join, layer]] of this.out_blocks.entries()) {
      x = layer.forward(join.forward(concat([skips[i], x], 2)), undefined, within(mode, `out ${i}`));
    }

    const { 0: linear, 2: layerNorm, 3: batchNorm, 4: conv } = this.project_out;
    const tokens = gelu(linear.forward(x.slice(1, 1)));
    const grid = (layerNorm?.forward(tokens) ?? tokens).rearrange("b (h w) d -> b d h w", { h });
    return conv.forward(batchNorm?.forward(grid, mode) ?? grid);
  }
}

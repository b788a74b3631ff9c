import { InputError } from "@reverie/base";
import { arraysUnder, loadWeights, type WeightSource } from "@reverie/checkpoint";
import { averagePool, resizeBilinear, sampleBilinear } from "@reverie/nn";
import { arange, concat, full, relu, softmax, stack, type Tensor, tanh, tensor, variablesOf } from "@reverie/tensor";
import { Encoder } from "./encoder.js";
import { conv, Unit } from "./layers.js";
import { UpdateBlock } from "./update.js";

const STRIDE = 8;
const LEVELS = 4;
const RADIUS = 4;
const UPDATES = 12;
/** Where torchvision's file, and YODA's checkpoints, keep it. */
const NESTS = ["", "flow_network.raft."];

/** RAFT works at an eighth of the size, and halves that three more times. */
export const MIN_SIDE = 128;
export const divisible = (side: number): number => Math.max(MIN_SIDE, Math.ceil(side / STRIDE) * STRIDE);

/** Features of two frames [B, C, h, w] -> what each pixel of the first shares with the second, [B·h·w, 1, h, w], and smaller */
function correlate(first: Tensor, second: Tensor): Tensor[] {
  const [, channels, h, w] = first.shape;
  const [rows, columns] = [first, second].map((features) => features.rearrange("b c h w -> b c (h w)"));
  const levels = [rows.matmul(columns, { transposeA: true }).div(Math.sqrt(channels)).reshape([-1, 1, h, w])];
  while (levels.length < LEVELS) levels.push(averagePool(levels[levels.length - 1], { kernel: 2 }));
  return levels;
}

/** Each level around where the flow leads, with x as the slower offset. flow [B, 2, h, w] -> [B, 324, h, w] */
function lookUp(levels: readonly Tensor[], flow: Tensor): Tensor {
  const [b, , h, w] = flow.shape;
  const side = 2 * RADIUS + 1;
  const along = (length: number): Tensor => arange(length).cast("float32");
  const [u, v] = flow.split(2, 1);
  const [x, y] = [u.add(along(w)), v.add(along(h).reshape([h, 1]))].map((at) => at.reshape([-1, 1, 1]));
  const offsets = along(side).sub(RADIUS);
  const windows = levels.map((level, index) => {
    const around = (at: Tensor, shifts: Tensor): Tensor =>
      at
        .div(2 ** index)
        .add(shifts)
        .broadcastTo([b * h * w, side, side]);
    return sampleBilinear(level, around(x, offsets.reshape([side, 1])), around(y, offsets));
  });
  return concat(windows, 1).rearrange("(b h w) l i j -> b (l i j) h w", { b, h });
}

/** Each fine pixel is a learned blend of the nine coarse ones around it. flow [B, 2, h, w], mask [B, 576, h, w] */
function upsampleFlow(flow: Tensor, mask: Tensor): Tensor {
  const [, , h, w] = flow.shape;
  const padded = flow.mul(STRIDE).pad(2, 1, 1).pad(3, 1, 1);
  const shifted = [0, 1, 2].flatMap((y) => [0, 1, 2].map((x) => padded.slice(2, y, y + h).slice(3, x, x + w)));
  const neighbours = stack(shifted, 2).rearrange("b c n h w -> b (h w) n c");
  const weights = softmax(mask.rearrange("b (n k) h w -> b (h w) k n", { n: 9 }));
  return weights.matmul(neighbours).rearrange("b (h w) (i j) c -> b c (h i) (w j)", { h, i: STRIDE });
}

/** RAFT (Teed and Deng, 2020), with the names of torchvision's `raft_large`. */
export class Raft {
  readonly feature_encoder = new Encoder("instance");
  readonly context_encoder = new Encoder("batch");
  readonly update_block = new UpdateBlock();
  readonly mask_predictor = { convrelu: new Unit(128, 256, 3), conv: conv(256, 576, 1) };

  static async load({ location, weights: all }: WeightSource): Promise<Raft> {
    const nests = NESTS.map((prefix) => arraysUnder(all, prefix));
    const weights = nests.find((nest) => nest.has("update_block.flow_head.conv1.weight"));
    if (!weights) {
      throw new InputError(
        `${location}: holds no RAFT; name torchvision's raft_large, a YODA checkpoint or an .onnx file`,
      );
    }
    const raft = new Raft();
    await loadWeights(variablesOf(raft), { location, weights });
    return raft;
  }

  /** Two frames [B, 3, H, W] in [-1, 1], with `divisible` sides -> their flow, [B, 2, H, W] */
  forward(from: Tensor, to: Tensor, updates = UPDATES): Tensor {
    const [first, second] = this.feature_encoder.forward(concat([from, to])).split(2, 0);
    const levels = correlate(first, second);
    const [start, context] = this.context_encoder.forward(from).split(2, 1);
    let state = { hidden: tanh(start), flow: full(first.shape.with(1, 2), 0) };
    for (let i = 0; i < updates; i++)
      state = this.update_block.forward(state, relu(context), lookUp(levels, state.flow));
    const { convrelu, conv } = this.mask_predictor;
    return upsampleFlow(state.flow, conv.forward(convrelu.forward(state.hidden)).mul(0.25));
  }

  /** The same for frames of any size, which are enlarged by at least `scale` on the way. */
  atScale(from: Tensor, to: Tensor, scale: number): Tensor {
    const sides = from.shape.slice(2);
    const [height, width] = sides.map((side) => divisible(side * scale));
    const scales = [height / sides[0], width / sides[1]];
    const flow = this.forward(resizeBilinear(from, height, width), resizeBilinear(to, height, width));
    const [rows, columns] = sides.map((length, axis) =>
      tensor(Int32Array.from({ length }, (_, i) => i * scales[axis])),
    );
    return flow
      .take(rows, 2)
      .take(columns, 3)
      .div(tensor(scales.toReversed(), [2, 1, 1]));
  }
}

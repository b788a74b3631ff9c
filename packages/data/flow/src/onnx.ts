import { InputError, type TaskOptions } from "@reverie/base";
import { cropFrame, type Frame, resizeFrame, type Size } from "@reverie/media";
import { randomKey, type Tensor, tensor } from "@reverie/tensor";
import type { OnnxModel } from "@reverie/tensor/node";
import { requirePair } from "./inverse-search.js";
import { components, resizeFlow } from "./plane.js";
import { divisible, MIN_SIDE } from "./raft/raft.js";
import type { Flow } from "./types.js";

/** The values that a model expects for black and for white. */
export type InputRange = readonly [black: number, white: number];

/** Those of the original RAFT, of torchvision's, and of most other networks. */
const USUAL_RANGES: readonly InputRange[] = [
  [0, 255],
  [-1, 1],
  [0, 1],
];

/** A network that takes two images of [1, 3, H, W] and gives flow in pixels as [1, 2, H, W]. */
export class FlowNetwork {
  constructor(
    readonly path: string,
    readonly model: OnnxModel,
  ) {
    const { inputs } = model;
    if (inputs.length === 2 && inputs.every(({ shape }) => shape.length === 4 && (shape[1] ?? 3) === 3)) return;
    const found = inputs.map(({ name, shape }) => `${name} [${shape.map((side) => side ?? "?").join(", ")}]`);
    throw new InputError(`${path}: it takes ${found.join(", ")}; export a model that takes two images of [1, 3, H, W]`);
  }

  /** The size fixed at export, or else the nearest one that the network can divide. */
  #inputSize(frame: Size): Size {
    const [, , height, width] = this.model.inputs[0].shape;
    return { width: width ?? divisible(frame.width), height: height ?? divisible(frame.height) };
  }

  async estimate(from: Frame, to: Frame, range: InputRange): Promise<Flow> {
    requirePair(from, to);
    const size = this.#inputSize(from);
    const images = [from, to].map((frame) => imageTensor(resizeFrame(frame, size), range));
    const feeds = Object.fromEntries(this.model.inputs.map(({ name }, index) => [name, images[index]]));
    const outputs = await this.model.run(feeds);
    // RAFT's exports also give a coarse field, or one for each update; the last of the largest is the answer.
    const field = this.model.outputs
      .map(({ name }) => outputs[name])
      .filter(({ shape }) => shape.length === 4 && shape[1] === 2)
      .sort((a, b) => a.shape[3] - b.shape[3])
      .at(-1);
    if (!field) throw new InputError(`${this.path}: no output is a flow; export a model that gives [1, 2, H, W]`);
    return resizeFlow({ width: field.shape[3], height: field.shape[2], data: await field.floats() }, from);
  }

  /** An ONNX file does not say which range it expects, so each is tried on a texture that moves by a known amount. */
  async findRange({ signal, onNote }: TaskOptions): Promise<InputRange> {
    const shift = { x: 3, y: 2 };
    const size = this.#inputSize({ width: MIN_SIDE, height: MIN_SIDE });
    const texture = blotches({ width: size.width + shift.x, height: size.height + shift.y });
    const [from, to] = [cropFrame(texture, { ...size, ...shift }), cropFrame(texture, { ...size, x: 0, y: 0 })];
    let best = { range: USUAL_RANGES[0], error: Number.POSITIVE_INFINITY };
    for (const range of USUAL_RANGES) {
      signal?.throwIfAborted();
      const [x, y] = components(await this.estimate(from, to, range));
      const errors = x.data.map((value, i) => Math.hypot(value - shift.x, y.data[i] - shift.y)).sort();
      const error = errors[errors.length >> 1];
      if (error < best.error) best = { range, error };
    }
    const verdict = best.error < 1 ? "" : "; it may not be a flow model, or may need another range";
    const miss = `it misses a known motion by ${best.error.toFixed(2)} px`;
    onNote?.(`${this.path}: given images from ${best.range.join(" to ")}, ${miss}${verdict}`);
    return best.range;
  }
}

/** [H, W, 3] -> [1, 3, H, W] */
function imageTensor({ width, height, data }: Frame, [black, white]: InputRange): Tensor {
  const pixels = width * height;
  const values = new Float32Array(3 * pixels);
  for (let i = 0; i < values.length; i++) {
    values[(i % 3) * pixels + Math.floor(i / 3)] = black + (data[i] / 255) * (white - black);
  }
  return tensor(values, [1, 3, height, width]);
}

function blotches(size: Size): Frame {
  const random = randomKey(0).fold("blotches").random();
  const [width, height] = [Math.ceil(size.width / 6), Math.ceil(size.height / 6)];
  const data = Uint8Array.from({ length: width * height * 3 }, () => 256 * random.uniform());
  return resizeFrame({ width, height, data }, size, "bicubic");
}

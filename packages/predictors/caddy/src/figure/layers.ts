import type { Size } from "@reverie/media";
import { Conv2d, ConvTranspose2d, Linear } from "@reverie/nn";
import { concat, type Key, normalize, sigmoid, silu, type Tensor, tanh } from "@reverie/tensor";
import type { FigureConfig } from "../config.js";

/** The convolutions shrink a sprite by this factor. */
export const SPRITE_STRIDE = 8;
const HALVING = { kernel: 4, stride: 2, padding: 1 };
/** Each step replaces at least this share of the dynamics' state, so that nothing creeps over a long game. */
const LEAST_RENEWAL = 0.2;
/** Looks have unit variance, so their entries hardly pass this. */
const LOOK_RANGE = 3;
/** A move's x, y and length, and the position's x and y. */
const CONTROLS = 5;

/** Looks lie on a sphere, where nearness is a dot product. */
export const onSphere = (look: Tensor): Tensor => normalize(look, -1, 1e-5);

const cells = ({ width, height }: Size): number => (width * height) / SPRITE_STRIDE ** 2;

export class LookEncoder {
  readonly convs: Conv2d[];
  readonly output: Linear;

  constructor({ width, look }: FigureConfig, sprite: Size, key: Key) {
    const widths = [4, width, 2 * width, 3 * width];
    this.convs = widths.slice(1).map((outputs, i) => new Conv2d(widths[i], outputs, HALVING, key.fold(i)));
    this.output = new Linear(3 * width * cells(sprite), look, {}, key.fold("output"));
  }

  /** sprites [B, 4, h, w] -> looks [B, L] */
  forward(sprites: Tensor): Tensor {
    const features = this.convs.reduce((x, conv) => silu(conv.forward(x)), sprites);
    return onSphere(this.output.forward(features.reshape([sprites.shape[0], -1])));
  }
}

export class SpriteDecoder {
  readonly input: Linear;
  readonly expand: Linear;
  readonly convs: ConvTranspose2d[];
  readonly output: ConvTranspose2d;
  readonly #grid: readonly number[];

  constructor({ width, look }: FigureConfig, sprite: Size, key: Key) {
    const widths = [3 * width, 2 * width, width];
    this.#grid = [widths[0], sprite.height / SPRITE_STRIDE, sprite.width / SPRITE_STRIDE];
    this.input = new Linear(look, 6 * width, {}, key.fold("input"));
    this.expand = new Linear(6 * width, widths[0] * cells(sprite), {}, key.fold("expand"));
    this.convs = widths.slice(1).map((outputs, i) => new ConvTranspose2d(widths[i], outputs, HALVING, key.fold(i)));
    this.output = new ConvTranspose2d(width, 4, HALVING, key.fold("output"));
  }

  /** looks [B, L] -> sprites [B, 4, h, w] in [0, 1]: colours multiplied by the opacity, then the opacity */
  forward(looks: Tensor): Tensor {
    const grid = silu(this.expand.forward(silu(this.input.forward(looks)))).reshape([-1, ...this.#grid]);
    const features = this.convs.reduce((x, conv) => silu(conv.forward(x)), grid);
    const [colour, opacity] = sigmoid(this.output.forward(features)).split([3, 1], 1);
    return concat([colour.mul(opacity), opacity], 1);
  }
}

function renew(old: Tensor, gate: Tensor, fresh: Tensor): Tensor {
  return old.add(
    fresh.sub(old).mul(
      sigmoid(gate)
        .mul(1 - LEAST_RENEWAL)
        .add(LEAST_RENEWAL),
    ),
  );
}

/** A gated recurrent cell that says how the figure will look after a move. */
export class LookDynamics {
  readonly input: Linear;
  readonly cell: Linear;
  readonly output: Linear;

  constructor({ look, hidden }: FigureConfig, key: Key) {
    this.input = new Linear(2 * look + CONTROLS + hidden, 2 * hidden, {}, key.fold("input"));
    this.cell = new Linear(2 * hidden, 2 * hidden, {}, key.fold("cell"));
    this.output = new Linear(hidden, 2 * look, {}, key.fold("output"));
  }

  /** `anchor` is the opening's look, which keeps the figure the same one. look, anchor [B, L]; controls [B, 5] */
  forward(look: Tensor, hidden: Tensor, anchor: Tensor, controls: Tensor): { look: Tensor; hidden: Tensor } {
    const features = silu(this.input.forward(concat([look, anchor, controls, hidden], 1)));
    const [gate, fresh] = this.cell.forward(features).split(2, 1);
    const next = renew(hidden, gate, tanh(fresh));
    const [lookGate, freshLook] = this.output.forward(next).split(2, 1);
    return { look: renew(look, lookGate, tanh(freshLook).mul(LOOK_RANGE)), hidden: next };
  }
}

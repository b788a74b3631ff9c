import type { Frame, Point, Size } from "@reverie/media";
import { concat, full, type Key, relu, softmax, stack, type Tensor, tensor, Variable } from "@reverie/tensor";
import type { FigureConfig } from "../config.js";
import type { Network, Tensors } from "../network.js";
import type { Background } from "../tracking/background.js";
import { track } from "../tracking/locate.js";
import { batchOf, cutGlimpse, paletteOf, resample } from "./glimpse.js";
import { LookDynamics, LookEncoder, onSphere, SPRITE_STRIDE, SpriteDecoder } from "./layers.js";
import { moveWithin, SIDES } from "./reach.js";

const USUAL_WINDOW: Size = { width: 32, height: 32 };
/** How sharply the nearest exemplars win, per unit of cosine. */
const RECALL = 60;
/** Exemplars lose this much for each unit by which their palette is farther from the opening's than the nearest, past the slack. */
const IDENTITY = { weight: 400, slack: 0.06 };
/** The deviation of an action's moves, in strides. It only scales the logits. */
const SPREAD = 0.3;

/** What is measured in the footage, and not learned by gradient. */
export interface Scene {
  readonly background: Background;
  /** A smaller patch of pixels is not the figure. */
  readonly leastMass: number;
  readonly reach: Float32Array;
  /** Each action's move, in pixels. */
  readonly moves: readonly Point[];
}

/**
 * CADDY for one figure before a fixed camera. The action state is the figure's measured position, so a direction is
 * its move in pixels. The encoder, dynamics and decoder deal only with how it looks, and it is drawn on the background.
 */
export class FigureNetwork implements Network {
  readonly encoder: LookEncoder;
  readonly dynamics: LookDynamics;
  readonly decoder: SpriteDecoder;
  /** [M, L]: the looks of recent training frames. Only blends of near ones are drawn, so a game stays sharp. */
  readonly exemplars: Variable;
  /** [M, 6]: their palettes, by which a game keeps to looks of the figure that it opened with. */
  readonly palettes: Variable;
  /** [K, 2] */
  readonly centroids: Variable;
  /** [H, W, 3] in levels of 255 */
  readonly background: Variable;
  readonly tolerance: Variable;
  readonly leastMass: Variable = new Variable([]);
  readonly reach: Variable = new Variable([SIDES]);
  readonly stack: number = 1;
  readonly window: Size;
  readonly #sprite: Size;
  readonly #size: Size;
  readonly #hidden: number;

  constructor(config: FigureConfig, size: Size, actions: number, key: Key) {
    const side = (length: number): number => Math.min(config.sprite, Math.ceil(length / SPRITE_STRIDE) * SPRITE_STRIDE);
    this.window = config.window ?? USUAL_WINDOW;
    this.#sprite = { width: side(this.window.width), height: side(this.window.height) };
    this.#size = size;
    this.#hidden = config.hidden;
    this.encoder = new LookEncoder(config, this.#sprite, key.fold("encoder"));
    this.dynamics = new LookDynamics(config, key.fold("dynamics"));
    this.decoder = new SpriteDecoder(config, this.#sprite, key.fold("decoder"));
    this.exemplars = new Variable([config.exemplars, config.look]);
    this.palettes = new Variable([config.exemplars, 6]);
    this.centroids = new Variable([actions, 2]);
    this.background = new Variable([size.height, size.width, 3]);
    this.tolerance = new Variable([size.height, size.width], { initial: 1 });
  }

  /** The parts that training changes. */
  learned(): object {
    const { encoder, dynamics, decoder, exemplars, palettes } = this;
    return { encoder, dynamics, decoder, exemplars, palettes };
  }

  /** While tracing: keeps these looks [N, L] of glimpses [N, 4, h, w] in place of the oldest exemplars. */
  remember(looks: Tensor, pixels: Tensor): void {
    const push = (kept: Variable, fresh: Tensor): void => kept.assign(concat([fresh, kept]).slice(0, 0, kept.shape[0]));
    push(this.exemplars, looks);
    push(this.palettes, paletteOf(pixels));
  }

  setScene({ background, leastMass, reach, moves }: Scene): void {
    this.background.load(Float32Array.from(background.data));
    this.tolerance.load(background.tolerance.slice());
    this.leastMass.load(Float32Array.of(leastMass));
    this.reach.load(reach.slice());
    this.centroids.load(Float32Array.from(moves.flatMap(({ x, y }) => [x, y])));
  }

  async observe(clips: readonly (readonly Frame[])[]): Promise<Tensors[]> {
    const [data, tolerance] = [Uint8Array.from(await this.background.data()), await this.tolerance.floats()];
    const leastMass = await this.leastMass.item();
    const tracks = clips.map((clip) => track(clip, { ...this.#size, data, tolerance }, leastMass));
    const middle = { x: this.#size.width / 2, y: this.#size.height / 2 };
    return clips[0].map((_, t) => {
      const glimpses = clips.map((clip, b) => cutGlimpse(clip[t], tracks[b][t] ?? middle, this.window, tracks[b][t]));
      const present = tracks.map((sightings) => (sightings[t] ? 1 : 0));
      return { ...batchOf(glimpses, this.window), present: tensor(present, [clips.length, 1]) };
    });
  }

  see({ pixels, offset, position, present }: Tensors, state?: Tensors): Tensors {
    const look = this.encode(pixels, offset);
    const hidden = state?.hidden ?? this.rest(look.shape[0]);
    return { look, anchor: look, palette: paletteOf(pixels), hidden, position, present };
  }

  advance(state: Tensors, action: Tensor, variation: Tensor): { state: Tensors; frame: Tensor } {
    const move = action.matmul(this.centroids).add(variation);
    const position = moveWithin(this.reach, state.position, move);
    const next = this.dynamics.forward(state.look, state.hidden, state.anchor, this.controls(move, position));
    const sprites = this.decoder
      .forward(this.#recall(next.look, state.palette))
      .mul(state.present.reshape([-1, 1, 1, 1]));
    const background = this.background.rearrange("h w c -> 1 c h w").div(255);
    const { picture } = this.draw(sprites, position, background);
    return { state: { ...state, ...next, position }, frame: picture.mul(2).sub(1) };
  }

  infer(observations: readonly Tensors[]): { logits: Tensor; directions: Tensor } {
    const moves = observations.slice(1).map(({ position, present }, t) => {
      return position.sub(observations[t].position).mul(present.mul(observations[t].present));
    });
    const directions = stack(moves, 1);
    const gaps = directions.rearrange("b t d -> b t 1 d").sub(this.centroids).div(this.#stride().mul(SPREAD));
    return { logits: gaps.square().sum(-1).mul(-0.5), directions };
  }

  /** pixels [B, 4, h, w], offset [B, 2] -> the looks [B, L] of the figures, cut out and centred */
  encode(pixels: Tensor, offset: Tensor): Tensor {
    const [colour, cover] = pixels.split([3, 1], 1);
    const cutOut = concat([colour.mul(4).sub(2).mul(cover), cover.mul(2)], 1);
    const step = this.#scale();
    const first = offset.sub(this.#middle().mul(tensor([step.x, step.y])));
    return this.encoder.forward(resample(cutOut, first, step, this.#sprite));
  }

  /** Lays sprites with their centres at [B, 2] over a backdrop [B or 1, 3, H, W] in [0, 1]. */
  draw(sprites: Tensor, centre: Tensor, backdrop: Tensor): { picture: Tensor; opacity: Tensor } {
    const [, , height, width] = backdrop.shape;
    const step = { x: 1 / this.#scale().x, y: 1 / this.#scale().y };
    const first = this.#middle().sub(centre.mul(tensor([step.x, step.y])));
    const [colour, opacity] = resample(sprites, first, step, { width, height }).split([3, 1], 1);
    return { picture: backdrop.mul(opacity.neg().add(1)).add(colour), opacity };
  }

  /** What the dynamics are told of a move [B, 2] that ends at a position [B, 2]. */
  controls(move: Tensor, position: Tensor): Tensor {
    const strides = move.div(this.#stride()).clamp(-2, 2);
    const place = position.div(tensor([this.#size.width, this.#size.height])).sub(0.5);
    return concat([strides, strides.square().sum(1, { keepDims: true }).sqrt(), place], 1);
  }

  /** The dynamics' memory at the start of a game. */
  rest(batch: number): Tensor {
    return full([batch, this.#hidden], 0);
  }

  #recall(look: Tensor, palette: Tensor): Tensor {
    const cosines = onSphere(look).matmul(this.exemplars, { transposeB: true }).div(look.shape[1]);
    const gaps = palette.rearrange("b c -> b 1 c").sub(this.palettes).square().sum(2).sqrt();
    const strangeness = relu(gaps.sub(gaps.min(1, { keepDims: true })).sub(IDENTITY.slack));
    return onSphere(softmax(cosines.mul(RECALL).sub(strangeness.mul(IDENTITY.weight))).matmul(this.exemplars));
  }

  /** The longest action's length. */
  #stride(): Tensor {
    return this.centroids.square().sum(1).max().sqrt().maximum(1e-3);
  }

  /** Frame pixels in one pixel of a sprite. */
  #scale(): Point {
    return { x: this.window.width / this.#sprite.width, y: this.window.height / this.#sprite.height };
  }

  #middle(): Tensor {
    return tensor([(this.#sprite.width - 1) / 2, (this.#sprite.height - 1) / 2]);
  }
}

import { concat, Parameter, softmax, type Tensor, tensor } from "@reverie/tensor";
import { type Grid, gridSide, patchCount } from "../config.js";
import type { MaskedPair } from "./network.js";

/** How sharply each head prefers a good match at first. */
const SHARPNESS = [2, 3.5, 6];
/** A mean squared difference that counts as none: about one level of 255. */
const NOISE = 3e-4;
/** Added to the cost of a window that leaves the frame. */
const OUTSIDE = 20;

export const MATCH_HEADS: number = SHARPNESS.length;
/** Each head's shift, spread and cost. */
export const MATCH_FEATURES: number = 4 * MATCH_HEADS;

export interface Matches {
  /** How far each visible patch has come, by each head: [B, V, heads, 2], in pixels. */
  readonly shifts: Tensor;
  /** [B, V, MATCH_FEATURES] */
  readonly features: Tensor;
}

/** Attention from each visible patch to the windows of the first frame around it, scored by how alike their pixels are. */
export class Matching {
  readonly sharpness: Parameter = new Parameter([MATCH_HEADS, 1], {
    initial: () => Float32Array.from(SHARPNESS, Math.log),
  });
  /** How much each head prefers a short shift. */
  readonly inertia: Parameter = new Parameter([MATCH_HEADS, 1], { initial: 0.5 });
  readonly #grid: Grid;
  readonly #reach: number;

  constructor(grid: Grid, reach: number) {
    this.#grid = grid;
    this.#reach = reach;
  }

  forward(pair: MaskedPair): Matches {
    const [reach, { patchSize }] = [this.#reach, this.#grid];
    const span = 2 * reach + 1;
    const shifts = Array.from({ length: span * span }, (_, s) => [(s % span) - reach, Math.floor(s / span) - reach]);
    const lengths = tensor(shifts.map(([x, y]) => (8 * Math.hypot(x, y)) / reach));
    // The logarithm makes the choice depend on ratios of errors, so it suits faint and strong textures alike.
    const costs = this.#logErrors(pair, shifts).rearrange("b v s -> b v 1 s");
    const weights = softmax(costs.mul(this.sharpness.exp().neg()).sub(this.inertia.mul(lengths))); // [B, V, heads, S]

    const table = Float32Array.from(shifts.flatMap(([x, y]) => [x, y, x * x + y * y]));
    const [mean, power] = weights.matmul(tensor(table, [shifts.length, 3])).split([2, 1], -1);
    const variance = power.sub(mean.square().sum(-1, { keepDims: true })).maximum(0);
    const cost = weights.matmul(costs, { transposeB: true });
    const features = concat([mean.div(patchSize), variance.add(0.25).log().mul(0.5), cost.add(4).mul(0.5)], -1);
    return { shifts: mean, features: features.rearrange("b v h f -> b v (h f)") };
  }

  /** Of each visible patch against the window from which each shift would bring it: [B, V, S] */
  #logErrors({ first, shown, visible }: MaskedPair, shifts: readonly number[][]): Tensor {
    const { resolution, patchSize } = this.#grid;
    const [side, count] = [gridSide(this.#grid), patchCount(this.#grid)];
    const places = resolution - patchSize + 1;
    const image = first.rearrange("b (i j) (y x c) -> b c (i y) (j x)", { i: side, y: patchSize, c: 3 });
    const planes = Array.from({ length: patchSize ** 2 }, (_, pixel) => {
      const [x, y] = [pixel % patchSize, Math.floor(pixel / patchSize)];
      return image.slice(2, y, y + places).slice(3, x, x + places);
    });
    const windows = concat(planes, 1).rearrange("b p y x -> b p (y x)");
    const keep = { keepDims: true };
    const partial = shown.mul(-2).matmul(windows).add(windows.square().sum(1, keep)); // [B, V, places²]

    const sources = new Int32Array(count * shifts.length);
    const penalties = new Float32Array(sources.length);
    for (let at = 0; at < sources.length; at++) {
      const [patch, [dx, dy]] = [Math.floor(at / shifts.length), shifts[at % shifts.length]];
      const [x, y] = [(patch % side) * patchSize - dx, Math.floor(patch / side) * patchSize - dy];
      if (Math.min(x, y) >= 0 && Math.max(x, y) < places) sources[at] = y * places + x;
      else penalties[at] = OUTSIDE;
    }
    const rows = (table: Int32Array | Float32Array): Tensor => tensor(table, [count, shifts.length]).take(visible);
    const errors = partial.takeAlong(rows(sources), 2).add(shown.square().sum(2, keep)).div(shown.shape[2]);
    return errors.maximum(0).add(NOISE).log().add(rows(penalties));
  }
}

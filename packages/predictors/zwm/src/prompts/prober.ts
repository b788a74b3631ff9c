import type { TaskOptions } from "@reverie/base";
import type { Frame, Point } from "@reverie/media/frames";
import { type Grid, gridSide } from "../config.js";
import { rowsOfPatch } from "../pixels.js";
import type { Zwm } from "../zwm.js";
import { blurField, centreOfPeak, compare, type Difference, type Field, meanField, peakOf } from "./compare.js";
import type { FlowRecipe } from "./flow-recipes.js";
import { chooseVisible } from "./masks.js";
import { perturb } from "./perturb.js";
import { differentiate, type Prediction, type Prompt, predict } from "./predict.js";

/** In patches: how near to a point a visible patch must be to tell of its motion. */
const NEAR = 1.5;

type Visible = readonly number[];

export interface Probed {
  readonly perturbed: Frame;
  /** Over all masks, and of each alone. */
  readonly heat: Field;
  readonly heats: readonly Field[];
  readonly peak: Point;
  readonly score: number;
}

function isBright({ width, height, data }: Frame, { x, y }: Point): boolean {
  const at = 3 * (Math.min(height - 1, Math.round(y)) * width + Math.min(width - 1, Math.round(x)));
  return data[at] + data[at + 1] + data[at + 2] > 3 * 128;
}

/** For each pixel, the share of the masks that hide it. Only those can show a change there. */
function hiddenShares(masks: readonly (readonly number[])[], grid: Grid): Float32Array {
  const counts = new Float32Array(grid.resolution ** 2).fill(masks.length);
  for (const row of masks.flat().flatMap((patch) => rowsOfPatch(patch, grid))) {
    for (let x = 0; x < grid.patchSize; x++) counts[row / 3 + x]--;
  }
  return counts.map((count) => Math.max(1, count) / masks.length);
}

function nearness(visible: Visible, { x, y }: Point, grid: Grid): number {
  const side = gridSide(grid);
  const [column, row] = [x, y].map((pixels) => (pixels + 0.5) / grid.patchSize - 0.5);
  const squared = (patch: number): number => ((patch % side) - column) ** 2 + (Math.floor(patch / side) - row) ** 2;
  return visible.reduce((sum, patch) => sum + Math.exp(-squared(patch) / (2 * NEAR ** 2)), 0);
}

/** Puts a spot on the first of two frames, and finds where the model carries it. */
export class Prober {
  readonly #pool: readonly Visible[];
  /** By second frame and mask. Every point's first look is at the same two frames, so it shares these. */
  readonly #clean = new WeakMap<Frame, Map<Visible, Prediction>>();

  constructor(
    private readonly model: Zwm,
    private readonly recipe: FlowRecipe,
    private readonly options: Pick<TaskOptions, "signal"> & Pick<Prompt, "gap">,
  ) {
    const { masks, pool, seed, maskRatio } = recipe;
    const length = Math.max(masks, pool);
    this.#pool = Array.from({ length }, (_, i) => chooseVisible(model.config, { seed: seed + i, maskRatio }));
  }

  async look(first: Frame, second: Frame, query: Point, zoom: number): Promise<Probed> {
    const { amplitude, magnifier, fine, blur } = this.recipe;
    const sigma = this.recipe.sigma * magnifier ** zoom;
    const signed = fine && isBright(first, query) ? -amplitude : amplitude;
    const perturbed = perturb(first, query, { sigma, amplitude: signed });
    const masks = this.#masksFor(query);
    const differences = await this.#differences(first, perturbed, second, masks);
    const heats = differences.map(({ heat }) => (blur ? blurField(heat) : heat));
    const score = (differences.reduce((sum, { strength }) => sum + strength, 0) / masks.length) * (255 / amplitude);
    const mean = meanField(heats);
    if (!fine) return { perturbed, heat: mean, heats, peak: peakOf(mean), score };
    const shares = hiddenShares(masks, this.model.config);
    const heat = { ...mean, data: mean.data.map((value, i) => value / shares[i]) };
    return { perturbed, heat, heats, peak: centreOfPeak(heat, Math.ceil(2 * sigma)), score };
  }

  /** A mask that shows nothing of the thing at a point leaves its motion a guess, so those that show most are taken. */
  #masksFor(query: Point): Visible[] {
    const { masks } = this.recipe;
    const scored = this.#pool.map((visible) => ({ visible, near: nearness(visible, query, this.model.config) }));
    if (scored.length > masks) scored.sort((a, b) => b.near - a.near);
    return scored.slice(0, masks).map(({ visible }) => visible);
  }

  async #differences(first: Frame, perturbed: Frame, second: Frame, masks: readonly Visible[]): Promise<Difference[]> {
    const { model } = this;
    const { gap, signal } = this.options;
    const prompts = masks.map((visible) => ({ first, second, visible, gap }));
    if (this.recipe.derivative) {
      const turning = prompts.map((prompt) => ({ ...prompt, towards: perturbed }));
      return (await differentiate(model, turning, { signal })).map((change) => compare(change));
    }
    const clean = this.#clean.get(second) ?? new Map<Visible, Prediction>();
    this.#clean.set(second, clean);
    const unseen = prompts.filter(({ visible }) => !clean.has(visible));
    for (const prediction of await predict(model, unseen, { signal })) clean.set(prediction.prompt.visible, prediction);
    const spotted = prompts.map((prompt) => ({ ...prompt, first: perturbed }));
    return (await predict(model, spotted, { signal })).map((changed, i) => compare(changed, clean.get(masks[i])));
  }
}

import { InputError, parseSettings } from "@reverie/base";
import type { LatentTokenizer } from "@reverie/contracts";
import {
  type Compiled,
  compile,
  type Key,
  normal,
  type Precision,
  type Tensor,
  tensor,
  uniform,
} from "@reverie/tensor";
import { z } from "zod";
import { PUBLISHED_SAMPLING, type RiverConfig, Sampling } from "./config.js";
import { type Anchor, keepDetail } from "./detail.js";
import { decodeFrames, encodeFrames } from "./latents.js";
import type { FlowModel } from "./model.js";
import type { Conditions } from "./network/regressor.js";
import { straightPath } from "./path.js";
import { solve, stepsForTwoPoints, timeGrid } from "./solvers.js";

/** What is left out is as in the recipe, which by default is the model's `sampling`. */
export interface SamplingOptions extends Partial<Sampling> {
  /** "published" is the original's sampling. */
  readonly recipe?: "default" | "published";
  readonly precision?: Precision;
}

const Recipe = z.object({ recipe: z.enum(["default", "published"]).optional() });

/** Checks a request, and fills what it leaves open. */
export function samplingOf({ sampling, sequenceLength }: RiverConfig, options: SamplingOptions): Required<Sampling> {
  const recipe = parseSettings(Recipe, options, "").recipe === "published" ? PUBLISHED_SAMPLING : sampling;
  const { solver = recipe.solver, warmStart = recipe.warmStart, steps = recipe.steps } = options;
  const { pastHorizon = recipe.pastHorizon ?? sequenceLength - 1, detail = recipe.detail } = options;
  const chosen = { ...parseSettings(Sampling, { solver, steps, warmStart, pastHorizon, detail }, ""), pastHorizon };
  if (options.steps === undefined) chosen.steps = Math.max(steps, stepsForTwoPoints(warmStart));
  timeGrid(chosen);
  return chosen;
}

/** The compiled functions that a model's generations share. */
export class Graphs {
  readonly field: Compiled<[point: Tensor, time: Tensor, conditions: Conditions], Tensor>;
  readonly start: Compiled<[key: Key, previous: Tensor, time: Tensor], Tensor>;
  readonly toPath: Compiled<[latents: Tensor], Tensor>;
  readonly fromPath: Compiled<[latents: Tensor], Tensor>;
  readonly noise = compile((key: Key, shape: readonly number[]) => normal(key, shape));
  readonly keepDetail = compile(keepDetail);

  constructor(model: FlowModel, precision: Precision) {
    const { vector_field_regressor: regressor, config } = model;
    this.field = compile((point, time, conditions) => regressor.forward(point, time, conditions), { precision });
    this.start = compile(
      (key, previous, time) => straightPath(normal(key, previous.shape), previous, time, config.sigma).point,
    );
    this.toPath = compile((latents) => model.toPath(latents));
    this.fromPath = compile((latents) => model.scale?.undo(latents) ?? latents);
  }

  async dispose(): Promise<void> {
    for (const graph of [this.field, this.start, this.toPath, this.fromPath, this.noise, this.keepDetail])
      await graph.dispose();
  }
}

/** Changes the conditions of one evaluation. `isFirst` says that there is no earlier frame than the reference. */
export type Steer = (conditions: Conditions, key: Key, isFirst: boolean) => Promise<Conditions>;

/** One batch of videos in the making. It keeps only the latents within its horizon. */
export class Generation {
  readonly #graphs: Graphs;
  readonly #sampling: Required<Sampling>;
  readonly #tokenizer: LatentTokenizer;
  readonly #history: Tensor[] = [];
  #lastGiven?: { readonly real: Tensor; readonly latents: Tensor };
  #anchor?: Anchor;

  constructor(graphs: Graphs, tokenizer: LatentTokenizer, sampling: Required<Sampling>) {
    this.#graphs = graphs;
    this.#tokenizer = tokenizer;
    this.#sampling = sampling;
  }

  /** Appends a given frame, [B, 3, H, W]. */
  async observe(real: Tensor): Promise<void> {
    const latents = await encodeFrames(this.#tokenizer, real);
    [this.#lastGiven, this.#anchor] = [{ real, latents }, undefined];
    this.#remember(await this.#graphs.toPath(latents));
  }

  /** The root mean square of the last frame's latents, in the scale of the path. */
  async spread(): Promise<number> {
    const values = await this.#history[this.#history.length - 1].floats();
    return Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
  }

  /** The next frame's latents. Every evaluation of the field draws its own context. */
  async next(key: Key, { steer, signal }: { steer?: Steer; signal?: AbortSignal } = {}): Promise<Tensor> {
    const { field, start, fromPath } = this.#graphs;
    const reference = this.#history[this.#history.length - 1];
    const clock = (time: number): Tensor => tensor(new Float32Array(reference.shape[0]).fill(time));
    let evaluation = 0;
    const velocity = async (point: Float32Array, time: number): Promise<Float32Array> => {
      signal?.throwIfAborted();
      const own = key.fold(evaluation++);
      const drawn = await this.#drawContext(reference, own.fold("context"));
      const conditions = (await steer?.(drawn, own, this.#history.length === 1)) ?? drawn;
      return (await field(tensor(point, reference.shape), clock(time), conditions)).floats();
    };
    const times = timeGrid(this.#sampling);
    const first = await (await start(key.fold("noise"), reference, clock(times[0]))).floats();
    const values = await solve(velocity, first, times, this.#sampling.solver);
    if (!values.every(Number.isFinite)) {
      throw new InputError(
        "the next frame is not finite; start from footage like the model's own, or train it on this",
      );
    }
    const latents = tensor(values, reference.shape);
    this.#remember(latents);
    return fromPath(latents);
  }

  /** The frame [B, 3, H, W] of latents from `next`, with the detail of the last given one where `sampling` says so. */
  async decode(latents: Tensor): Promise<Tensor> {
    const frame = await decodeFrames(this.#tokenizer, latents);
    const [{ detail }, given] = [this.#sampling, this.#lastGiven];
    if (detail === 0 || !given) return frame;
    this.#anchor ??= { real: given.real, rebuilt: await decodeFrames(this.#tokenizer, given.latents) };
    return this.#graphs.keepDetail(frame, this.#anchor, detail);
  }

  #remember(latents: Tensor): void {
    const { pastHorizon } = this.#sampling;
    // A horizon of 1 would leave no context.
    if (this.#history.push(latents) > Math.max(2, pastHorizon) && pastHorizon > 0) this.#history.shift();
  }

  async #drawContext(reference: Tensor, key: Key): Promise<Conditions> {
    const earlier = Math.max(1, this.#history.length - 1);
    const picks = (await uniform(key, [reference.shape[0]]).floats()).map((share) => Math.floor(share * earlier));
    const [context, size] = [new Float32Array(reference.size), reference.size / picks.length];
    for (const [b, pick] of picks.entries()) {
      context.set((await this.#history[pick].floats()).subarray(b * size, (b + 1) * size), b * size);
    }
    return {
      reference,
      context: tensor(context, reference.shape),
      distance: tensor(picks.map((pick) => earlier - pick)),
    };
  }
}

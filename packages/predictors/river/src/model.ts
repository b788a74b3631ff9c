import { InputError, parseSettings, type TaskOptions } from "@reverie/base";
import {
  type LatentTokenizer,
  latentGrid,
  type PredictorInput,
  type RolloutOptions,
  requireLatents,
  type Tokenizer,
} from "@reverie/contracts";
import { repeated, requireFrameCount, requireVideo, sizeFor } from "@reverie/priors";
import { exportOnnx, full, type Key, type OnnxExport, type Precision, type Tensor } from "@reverie/tensor";
import { z } from "zod";
import type { RiverConfig } from "./config.js";
import { Generation, Graphs, type SamplingOptions, type Steer, samplingOf } from "./generation.js";
import { decodeFrames, LatentScale, pickFrames, still } from "./latents.js";
import { ConvolutionRegressor } from "./network/convolution.js";
import { MOST_POSITIONS } from "./network/positions.js";
import type { Regressor, RegressorSize } from "./network/regressor.js";
import { TransformerRegressor } from "./network/transformer.js";
import type { Refiner } from "./refiner/refiner.js";

type Size = PredictorInput["size"];

/** What a model is built for. A dataset fits as `data`. */
export interface FlowParts {
  readonly tokenizer: Tokenizer;
  readonly data?: {
    /** Default: the size that the tokenizer was trained at, or else 64×64. */
    readonly preprocessing?: { readonly size: Size };
    /** Of the footage, before any frames are skipped. */
    readonly fps?: number;
  };
}

export interface RiverRolloutOptions extends RolloutOptions, SamplingOptions {
  /** Samples to make of each opening, in one batch. Default 1. */
  readonly count?: number;
  /** Sharpens each frame after it is decoded. The next frame is predicted from the latents, as without it. */
  readonly refiner?: Refiner;
}

interface Variant {
  /** Names the model in messages. */
  readonly title: string;
  controlWidth?(tokenizer: LatentTokenizer): number;
}

/** Standardized latents of the training footage have a spread of about 1. */
const STRANGE = 3;

const Count = z.object({ count: z.int().positive().default(1) });

/** What RIVER and YODA share. The tokenizer is not among the weights, and is not disposed. */
export abstract class FlowModel<Config extends RiverConfig = RiverConfig> {
  readonly config: Config;
  readonly vector_field_regressor: Regressor;
  readonly scale?: LatentScale;
  /** How footage was prepared for it. */
  readonly preprocessing: { readonly size: Size };
  /** The rate of that footage. */
  readonly fps?: number;
  readonly #title: string;
  readonly #tokenizer: LatentTokenizer;
  readonly #size: RegressorSize;
  readonly #graphs = new Map<Precision, Graphs>();

  protected constructor(config: Config, { tokenizer, data }: FlowParts, variant: Variant, key: Key) {
    this.#title = variant.title;
    this.#tokenizer = requireLatents(tokenizer, { by: variant.title, timeStride: 1 });
    this.config = config;
    this.preprocessing = data?.preprocessing ?? { size: sizeFor(tokenizer) };
    this.fps = data?.fps;
    const { spec } = this.#tokenizer;
    const [, ...grid] = latentGrid(spec, this.preprocessing.size);
    if (Math.max(...grid) > MOST_POSITIONS) {
      throw new InputError(`size: the latent grid may have ${MOST_POSITIONS} positions a side; use smaller frames`);
    }
    this.#size = { latentWidth: spec.latentWidth, grid, controlWidth: variant.controlWidth?.(this.#tokenizer) };
    const Network = config.architecture === "transformer" ? TransformerRegressor : ConvolutionRegressor;
    this.vector_field_regressor = new Network(config, this.#size, key.fold("regressor"));
    this.scale = config.standardize ? new LatentScale(this.latentShape) : undefined;
  }

  get tokenizer(): LatentTokenizer {
    return this.#tokenizer;
  }

  /** Of one frame: [S, h, w] */
  get latentShape(): readonly number[] {
    return [this.#size.latentWidth, ...this.#size.grid];
  }

  get input(): PredictorInput {
    const { givenFrames, skipFrames } = this.config;
    return { frames: givenFrames, size: this.preprocessing.size, fps: this.fps && this.fps / (skipFrames + 1) };
  }

  /** The tokenizer's latents, in the scale of the path. */
  toPath(latents: Tensor): Tensor {
    return this.scale?.apply(latents) ?? latents;
  }

  /** Writes a model folder, with the tokenizer in `tokenizer/`. Node only. */
  abstract save(folder: string, options?: { readonly step?: number }): Promise<void>;

  async dispose(): Promise<void> {
    for (const graphs of this.#graphs.values()) await graphs.dispose();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }

  /** "velocity" is one evaluation of the field. With `standardize`, "scale" and "unscale" lead to its latents and back. */
  protected fieldGraphs(control?: Tensor): OnnxExport[] {
    const { vector_field_regressor: regressor, scale } = this;
    const latents = (): Tensor => full([1, ...this.latentShape], 0);
    const conditions = { reference: latents(), context: latents(), distance: full([1], 1), control };
    const inputs = { point: latents(), time: full([1], 0), ...conditions };
    const field = exportOnnx("velocity", (x) => ({ velocity: regressor.forward(x.point, x.time, x) }), inputs);
    if (!scale) return [field];
    return [
      field,
      exportOnnx("scale", (x) => ({ scaled: scale.apply(x.latents) }), { latents: latents() }),
      exportOnnx("unscale", (x) => ({ latents: scale.undo(x.scaled) }), { scaled: latents() }),
    ];
  }

  protected graphs(precision: Precision = "float32"): Graphs {
    const graphs = this.#graphs.get(precision) ?? new Graphs(this, precision);
    this.#graphs.set(precision, graphs);
    return graphs;
  }

  /** Checks a request before any work, and gives its opening once for each sample. */
  protected openingOf(opening: Tensor | undefined, options: RiverRolloutOptions): Tensor {
    requireFrameCount(options.frames);
    if (!opening) throw new InputError(`${this.#title} continues footage; give it at least one frame, with --from`);
    requireVideo(this.preprocessing.size, "the opening", opening);
    const { count } = parseSettings(Count, options, "");
    return count > 1 ? repeated(opening, count) : opening;
  }

  /** A generation that has seen a video [B, 3, T, H, W], or these `times` of it. */
  protected async begin(
    video: Tensor,
    options: SamplingOptions & TaskOptions,
    times: readonly number[] = Array.from({ length: video.shape[2] }, (_, time) => time),
  ): Promise<Generation> {
    const sampling = samplingOf(this.config, options);
    const generation = new Generation(this.graphs(options.precision), this.#tokenizer, sampling);
    for (const time of sampling.pastHorizon < 0 ? times : times.slice(-Math.max(2, sampling.pastHorizon))) {
      await generation.observe(await pickFrames(video, time));
    }
    if (this.scale && (await generation.spread()) > STRANGE) {
      options.onNote?.("this footage is far from what the model was trained on, so expect little; train one on it");
    }
    return generation;
  }

  /** The frames after an opening, one at a time: [B, 3, 1, H, W]. */
  protected async *stream(
    generation: Generation,
    opening: Tensor,
    options: RiverRolloutOptions,
    steering?: (frame: number) => Promise<Steer>,
  ): AsyncGenerator<Tensor> {
    const { frames, key, refiner, signal, onProgress } = options;
    let previous = await pickFrames(opening, opening.shape[2] - 1);
    for (let frame = 0; frame < frames; frame++) {
      const latents = await generation.next(key.fold(frame), { steer: await steering?.(frame), signal });
      previous = refiner
        ? await refiner.refine(previous, await decodeFrames(this.#tokenizer, latents))
        : await generation.decode(latents);
      onProgress?.({ task: "generating", done: frame + 1, total: Number.isFinite(frames) ? frames : undefined });
      yield still(previous);
    }
  }
}

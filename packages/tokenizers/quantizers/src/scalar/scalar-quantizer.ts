import { Linear, normalInit, uniformInit } from "@reverie/nn";
import { concat, type Key, type Tensor, tanh } from "@reverie/tensor";
import { codebookSize, type QuantizerConfig } from "../config.js";
import { straightThrough } from "../estimators.js";
import type { Quantized, Quantizer, QuantizerSpec } from "../quantizer.js";
import { batchMetrics } from "../usage.js";
import { Grid } from "./grid.js";
import { Whitening } from "./whitening.js";

/** tanh of this times a standard normal value is close to uniform, so the levels are used about equally. */
const SPREAD = 0.85;

/**
 * FSQ (Mentzer et al., 2023) and LFQ (Yu et al., 2024): project to a few dimensions and round each to a fixed grid.
 * LFQ is the grid with two levels.
 */
export class ScalarQuantizer implements Quantizer {
  readonly spec: QuantizerSpec;
  /** Adds waves of the input when it is narrower than the grid, most of whose cells a linear map would then miss. */
  readonly lift?: Linear;
  readonly project_in: Linear;
  readonly whitening: Whitening;
  readonly project_out: Linear;
  readonly #grid: Grid;
  readonly #entropy: number;

  constructor(config: QuantizerConfig, width: number, key: Key) {
    const { codebooks } = config;
    this.spec = { width, codebooks, size: codebookSize(config) };
    this.#grid = new Grid(config);
    this.#entropy = config.entropy;
    const dimensions = this.#grid.levels.length;
    const waves = width < dimensions ? 4 * dimensions : 0;
    if (waves > 0)
      this.lift = new Linear(
        width,
        waves,
        { init: normalInit(2 / Math.sqrt(width)), biasInit: uniformInit(Math.PI) },
        key.fold("lift"),
      );
    this.project_in = new Linear(width + waves, codebooks * dimensions, { bias: false }, key.fold("project_in"));
    this.whitening = new Whitening(codebooks, dimensions);
    this.project_out = new Linear(codebooks * dimensions, width, {}, key.fold("project_out"));
  }

  quantize(input: Tensor, key?: Key): Quantized {
    const { codebooks, size } = this.spec;
    const features = this.lift ? concat([input, this.lift.forward(input).sin()], -1) : input;
    const groups = this.project_in.forward(features).rearrange("... (m d) -> m (...) d", { m: codebooks });
    const points = tanh(this.whitening.forward(groups, key !== undefined).mul(SPREAD));
    const bounded = points.rearrange("m n d -> n m d").reshape([...input.shape.with(-1, codebooks), -1]);
    const codes = this.#grid.codes(bounded);
    return {
      vectors: this.#expand(straightThrough(bounded, this.#grid.points(codes))),
      codes,
      loss: this.#grid.entropyLoss(points).mul(this.#entropy),
      metrics: batchMetrics(codes, size),
      statistics: {},
    };
  }

  decode(codes: Tensor): Tensor {
    return this.#expand(this.#grid.points(codes));
  }

  /** There are no entries to move. */
  update(): void {}

  #expand(points: Tensor): Tensor {
    return this.project_out.forward(points.rearrange("... m d -> ... (m d)"));
  }
}

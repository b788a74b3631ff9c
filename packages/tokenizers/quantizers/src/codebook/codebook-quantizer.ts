import { mse } from "@reverie/nn";
import { compile, type Key, scalar, stopGradient, type Tensor, Variable, where } from "@reverie/tensor";
import { codebookSize, type QuantizerConfig } from "../config.js";
import { estimators, straightThrough } from "../estimators.js";
import type { Quantized, Quantizer, QuantizerSpec, Statistics } from "../quantizer.js";
import { batchMetrics, countCodes, rowsOf } from "../usage.js";
import { sampleRows } from "./draws.js";
import { FEWEST_PER_ENTRY, kmeansEntries } from "./kmeans.js";
import { offer } from "./restarts.js";
import { type Scheme, schemeOf } from "./schemes.js";

/** [M·K, d]: the codebooks lie one after another in one table. */
export function tableShape(config: QuantizerConfig, width: number): [number, number] {
  return [config.codebooks * codebookSize(config), schemeOf(config).sums ? width : width / config.codebooks];
}

/** What plain, residual, product and additive quantizers share. Subclasses say how the entries learn. */
export abstract class CodebookQuantizer implements Quantizer {
  readonly spec: QuantizerSpec;
  /** 1 once the entries have been set from data. */
  readonly started?: Variable;
  /** [M·K]: the choices that each entry has missed since it was last chosen. */
  readonly missed?: Variable;
  readonly prepare?: Quantizer["prepare"];
  protected readonly config: QuantizerConfig;
  readonly #scheme: Scheme;

  constructor(config: QuantizerConfig, width: number) {
    this.spec = { width, codebooks: config.codebooks, size: codebookSize(config) };
    this.config = config;
    this.#scheme = schemeOf(config);
    if (config.start !== "uniform") this.started = new Variable([], { dtype: "int32" });
    if (config.restart === true) this.missed = new Variable([config.codebooks * this.spec.size]);
    if (config.start === "kmeans") this.prepare = (vectors, key) => this.#startByKmeans(vectors, key);
  }

  /** [M·K, d] */
  protected abstract get table(): Variable;
  /** The values that the variables take when the table starts as `entries`. */
  protected abstract startingFrom(entries: Tensor): [Variable, Tensor][];
  /** What `update` needs beside counts and restart candidates, given targets [N, M, d] for table rows [N, M]. */
  protected abstract gather(targets: Tensor, rows: Tensor): Statistics;
  abstract update(statistics: Statistics): void;

  quantize(input: Tensor, key?: Key): Quantized {
    const { width, codebooks, size } = this.spec;
    const { beam, trainingBeam = beam, gradient, learning, commitment, codebookWeight } = this.config;
    const vectors = input.rearrange("... d -> (...) d", { d: width });
    const fixed = stopGradient(vectors);
    if (key) this.#startOnce(this.#tabulate(this.#scheme.seed(sampleRows(fixed, size, key.fold("start")), codebooks)));

    const codes = this.#scheme.search(fixed, this.entries(), key ? Math.min(beam, trainingBeam) : beam);
    const quantized = this.decode(codes);
    const output = key ? estimators[gradient](vectors, quantized, key) : straightThrough(vectors, quantized);
    const codebookLoss = learning === "gradient" ? mse(quantized, fixed).mul(codebookWeight) : 0;
    return {
      vectors: output.reshape(input.shape),
      codes: codes.reshape(input.shape.with(-1, codebooks)),
      loss: mse(vectors, stopGradient(quantized)).mul(commitment).add(codebookLoss),
      metrics: batchMetrics(codes, size),
      statistics: key ? this.#statistics(fixed, codes, key) : {},
    };
  }

  entries(): Tensor {
    return stopGradient(this.table).reshape([this.spec.codebooks, this.spec.size, -1]);
  }

  decode(codes: Tensor): Tensor {
    const chosen = this.table.take(rowsOf(codes, this.spec.size));
    return this.#scheme.sums ? chosen.sum(-2) : chosen.reshape(codes.shape.with(-1, this.spec.width));
  }

  async #startByKmeans(input: Tensor, key: Key): Promise<void> {
    if (await this.started?.item()) return;
    const vectors = input.rearrange("... d -> (...) d", { d: this.spec.width });
    // The first training batch then gives the start.
    if (this.#scheme.sums && vectors.shape[0] < FEWEST_PER_ENTRY * this.spec.size) return;
    const entries = await kmeansEntries(vectors, this.config, this.spec.size, key);
    const start = compile((table: Tensor) => this.#startOnce(table));
    await start(entries.reshape(this.table.shape)).finally(start.dispose);
  }

  #startOnce(entries: Tensor): void {
    if (!this.started) return;
    const started = this.started.gt(0);
    for (const [variable, value] of this.startingFrom(entries)) variable.assign(where(started, variable, value));
    this.started.assign(scalar(1, "int32"));
  }

  #statistics(vectors: Tensor, codes: Tensor, key: Key): Statistics {
    const { size } = this.spec;
    const rows = rowsOf(codes, size);
    const targets = this.#scheme.targets(vectors, stopGradient(this.table).take(rows));
    const statistics = { counts: countCodes(codes, size).reshape([-1]), ...this.gather(targets, rows) };
    if (!this.config.restart) return statistics;
    const candidates = this.#tabulate(sampleRows(targets, size, key.fold("restart")));
    return { ...statistics, ...offer(candidates, key.fold("bids")) };
  }

  #tabulate(entries: Tensor): Tensor {
    return entries.rearrange("k m d -> (m k) d");
  }
}

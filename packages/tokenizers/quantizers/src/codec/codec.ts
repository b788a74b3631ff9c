import { InputError, parseSettings, type TaskOptions } from "@reverie/base";
import { loadWeights, openModelFolder, saveModelFolder, weightsOf } from "@reverie/checkpoint";
import { compile, type Key, randomKey, type Tensor, tensor, Variable, variablesOf } from "@reverie/tensor";
import { z } from "zod";
import { searchChunk } from "../codebook/search.js";
import { cutsVectors, isScalar, QuantizerConfig } from "../config.js";
import { createQuantizer } from "../create.js";
import type { Quantizer } from "../quantizer.js";
import { countCodes, usageOf } from "../usage.js";
import { chunksOf, type RowsInput, readCodes, readVectors } from "./rows.js";

const KIND = "quantizer";
const MAX_CHUNK = 4096;

const CodecConfig = z.strictObject({ width: z.int().positive(), quantizer: QuantizerConfig });

export interface CodecScores {
  readonly rows: number;
  readonly bitsPerVector: number;
  /** The mean over vectors and dimensions of the squared error. */
  readonly mse: number;
  /** The same for answering with the mean training vector, which takes no bits. */
  readonly baselineMse: number;
  /** For each codebook, the share of its codes in use and their perplexity. */
  readonly codebooks: readonly { readonly usage: number; readonly perplexity: number }[];
}

/** A quantizer on its own: turns any number of vectors into codes and back. */
export class VectorCodec implements AsyncDisposable {
  readonly config: z.output<typeof CodecConfig>;
  /** [D] and []: the quantizer sees (vector − mean) / scale, so that training does not depend on the data's units. */
  readonly mean: Variable;
  readonly scale: Variable = new Variable([], { initial: 1 });
  readonly quantizer: Quantizer;
  readonly #run = {
    encode: compile((vectors: Tensor) => this.quantizer.quantize(this.standardize(vectors)).codes),
    decode: compile((codes: Tensor) => this.quantizer.decode(codes).mul(this.scale).add(this.mean)),
    score: compile((vectors: Tensor) => {
      const standard = this.standardize(vectors);
      const { codes } = this.quantizer.quantize(standard);
      return [this.quantizer.decode(codes).sub(standard).square().sum(), standard.square().sum(), codes];
    }),
  };

  constructor(config: z.input<typeof CodecConfig>, key: Key) {
    this.config = parseSettings(CodecConfig, config, KIND);
    const { width, quantizer } = this.config;
    if (cutsVectors(quantizer) && width % quantizer.codebooks !== 0) {
      const divisors = Array.from({ length: 64 }, (_, i) => i + 1).filter((count) => width % count === 0);
      const cause = `${quantizer.codebooks} do not divide the vectors' width of ${width}`;
      throw new InputError(`codebooks: ${cause}; choose from ${divisors.join(", ")}, or use residual or additive`);
    }
    this.mean = new Variable([width]);
    this.quantizer = createQuantizer(quantizer, width, key);
  }

  /** Opens a model folder. `beam` replaces the saved one: wider is slower and more accurate. */
  static async load(folder: string, options: TaskOptions & { readonly beam?: number } = {}): Promise<VectorCodec> {
    const source = await openModelFolder(folder, { ...options, kind: KIND });
    const { width, quantizer } = parseSettings(CodecConfig, source.config.settings, source.settingsSource);
    const codec = new VectorCodec(
      { width, quantizer: { ...quantizer, beam: options.beam ?? quantizer.beam } },
      randomKey(0),
    );
    // Codebooks are read too quickly to need a progress line.
    await loadWeights(variablesOf(codec), source, { ...options, onProgress: undefined });
    return codec;
  }

  save(folder: string, step?: number): Promise<void> {
    return saveModelFolder(folder, { kind: KIND, settings: this.config, step }, weightsOf(variablesOf(this)));
  }

  /** vectors [..., D] -> what the quantizer is given */
  standardize(vectors: Tensor): Tensor {
    return vectors.sub(this.mean).div(this.scale);
  }

  /** [..., D] -> int32 [..., M] */
  async encode(vectors: RowsInput, options: TaskOptions = {}): Promise<Tensor> {
    const { width, codebooks } = this.quantizer.spec;
    const rows = await readVectors(vectors, options, width);
    const codes = new Int32Array(rows.count * codebooks);
    for (const [start, chunk] of chunksOf(rows, this.#searchChunk, "encoding", options)) {
      codes.set(await (await this.#run.encode(chunk)).ints(), start * codebooks);
    }
    return tensor(codes, rows.shape.with(-1, codebooks));
  }

  /** [..., M] -> [..., D] */
  async decode(codes: RowsInput, options: TaskOptions = {}): Promise<Tensor> {
    const { width } = this.config;
    const rows = await readCodes(codes, options, this.quantizer.spec);
    const vectors = new Float32Array(rows.count * width);
    for (const [start, chunk] of chunksOf(rows, MAX_CHUNK, "decoding", options)) {
      vectors.set(await (await this.#run.decode(chunk)).floats(), start * width);
    }
    return tensor(vectors, rows.shape.with(-1, width));
  }

  async evaluate(vectors: RowsInput, options: TaskOptions = {}): Promise<CodecScores> {
    const { width, codebooks, size } = this.quantizer.spec;
    const rows = await readVectors(vectors, options, width);
    const codes = new Int32Array(rows.count * codebooks);
    let [error, baseline] = [0, 0];
    for (const [start, chunk] of chunksOf(rows, this.#searchChunk, "evaluating", options)) {
      const [chunkError, chunkBaseline, chunkCodes] = await this.#run.score(chunk);
      error += await chunkError.item();
      baseline += await chunkBaseline.item();
      codes.set(await chunkCodes.ints(), start * codebooks);
    }
    const { usage, perplexity } = usageOf(countCodes(tensor(codes, [rows.count, codebooks]), size));
    const [shares, perplexities] = [await usage.floats(), await perplexity.floats()];
    const toMse = (await this.scale.item()) ** 2 / rows.values.length;
    return {
      rows: rows.count,
      bitsPerVector: codebooks * Math.log2(size),
      mse: error * toMse,
      baselineMse: baseline * toMse,
      codebooks: Array.from(shares, (share, m) => ({ usage: share, perplexity: perplexities[m] })),
    };
  }

  async dispose(): Promise<void> {
    for (const compiled of Object.values(this.#run)) await compiled.dispose();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }

  get #searchChunk(): number {
    const { quantizer } = this.config;
    if (isScalar(quantizer)) return MAX_CHUNK;
    const { codebooks, size } = this.quantizer.spec;
    const tried = cutsVectors(quantizer) ? 1 : quantizer.beam * (quantizer.method === "additive" ? codebooks : 1);
    // Additive search also compares its candidates with each other.
    return Math.min(MAX_CHUNK, searchChunk(tried * Math.max(size, tried)));
  }
}

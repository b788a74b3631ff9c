import type { Extent } from "@reverie/contracts";
import { Linear, normalInit, parameter, zeros } from "@reverie/nn";
import { byCodebook, CodeEmbedding } from "@reverie/priors";
import { conv, type Key, oneHot, type Parameter, type Tensor, tensor, where } from "@reverie/tensor";
import type { VideoGptConfig } from "../config.js";
import { cellsOf } from "./positions.js";

/** For each position, those within `radius` in its own and the last `frames` frames that precede it; −1 off the grid. */
function neighbourTable(grid: Extent, { frames, radius }: VideoGptConfig["neighbours"]): Tensor {
  const [, h, w] = grid;
  const side = 2 * radius + 1;
  const count = frames * side ** 2 + (side ** 2 - 1) / 2;
  const table = new Int32Array(cellsOf(grid) * count).map((_, i) => {
    const [position, slot] = [Math.floor(i / count), i % count];
    const t = Math.floor(position / (h * w)) + Math.floor(slot / side ** 2) - frames;
    const y = (Math.floor(position / w) % h) + (Math.floor(slot / side) % side) - radius;
    const x = (position % w) + (slot % side) - radius;
    return t >= 0 && y >= 0 && y < h && x >= 0 && x < w ? (t * h + y) * w + x : -1;
  });
  return tensor(table, [cellsOf(grid), count]);
}

/**
 * Not in the original. Attention takes long to find the cells around a position, so this shows them to it directly,
 * and lets it repeat the code that the previous frame has in its place.
 */
export class Neighbours {
  readonly embedding: CodeEmbedding;
  readonly fc_in: Linear;
  readonly fc: Linear;
  /** [h·w, D] */
  readonly place: Parameter;
  readonly repeat: Linear;
  readonly #table: Tensor;
  readonly #grid: Extent;
  readonly #reach: VideoGptConfig["neighbours"];
  readonly #frameCells: number;

  constructor(config: VideoGptConfig, grid: Extent, vectorWidth: number, codebooks: readonly number[], key: Key) {
    const { hiddenDim, neighbours } = config;
    this.#table = neighbourTable(grid, neighbours);
    this.#grid = grid;
    this.#reach = neighbours;
    this.#frameCells = grid[1] * grid[2];
    this.embedding = new CodeEmbedding(codebooks, neighbours.width, key.fold("embedding"), zeros);
    this.fc_in = new Linear(vectorWidth, neighbours.width, { bias: false }, key.fold("fc_in"));
    this.fc = new Linear(this.#table.shape[1] * neighbours.width, hiddenDim, { bias: false }, key.fold("fc"));
    this.place = parameter([this.#frameCells, hiddenDim], normalInit(0.01), key.fold("place"));
    this.repeat = new Linear(hiddenDim, codebooks.length, { init: zeros }, key.fold("repeat"));
  }

  /** codes [B, L, M], consecutive positions [n] -> [B, n, D], to add to the input */
  forward(codes: Tensor, positions: Tensor, vectorsOf: (codes: Tensor) => Tensor): Tensor {
    // A tokenizer's vectors say which codes look alike. What is learned beside them says how they move.
    const embed = (some: Tensor): Tensor => this.fc_in.forward(vectorsOf(some)).add(this.embedding.forward(some));
    const place = this.place.take(positions.mod(this.#frameCells));
    if (positions.size === codes.shape[1]) return this.#everywhere(embed(codes)).add(place);
    const around = this.#table.take(positions); // [n, N]
    const present = around.ge(0).cast("float32").rearrange("n k -> n k 1");
    const vectors = embed(codes.take(around.maximum(0), 1)).mul(present); // [B, n, N, E]
    return this.fc.forward(vectors.rearrange("b n k e -> b n (k e)")).add(place);
  }

  /** `fc` at all positions as one masked convolution, which trains faster than gathering. [B, L, E] -> [B, L, D] */
  #everywhere(vectors: Tensor): Tensor {
    const [, h, w] = this.#grid;
    const { frames, radius, width } = this.#reach;
    const side = 2 * radius + 1;
    const unseen = (side ** 2 + 1) / 2;
    const kernel = this.fc.weight
      .pad(1, 0, unseen * width)
      .rearrange("d (t y x e) -> d e t y x", { y: side, x: side, e: width });
    const grid = vectors.rearrange("b (t h w) e -> b e t h w", { h, w });
    return conv(grid, kernel, { padding: [[frames, 0], radius, radius] }).rearrange("b d t h w -> b (t h w) d");
  }

  /** features [B, n, D], codes [B, L, M], positions [n] -> [B, n, K] for each codebook, to add to its logits */
  boosts(features: Tensor, codes: Tensor, positions: Tensor, sizes: readonly number[]): Tensor[] {
    const earlier = positions.sub(this.#frameCells);
    const present = earlier.ge(0).rearrange("n -> n 1");
    const gains = where(present, this.repeat.forward(features), 0).split(sizes.length, -1);
    const previous = byCodebook(codes.take(earlier.maximum(0), 1));
    return sizes.map((size, m) => oneHot(previous[m], size).mul(gains[m]));
  }
}

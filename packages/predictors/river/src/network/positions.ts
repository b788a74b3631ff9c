import { Embedding, type Init, uniformInit } from "@reverie/nn";
import { concat, type Key, type Tensor } from "@reverie/tensor";

/** The original's tables have this many rows, whatever the grid. */
export const MOST_POSITIONS = 512;

/** A learned code for each place of a grid: its column's, then its row's. */
export class Positions {
  readonly row_embed: Embedding;
  readonly col_embed: Embedding;

  constructor(
    width: number,
    { rows = MOST_POSITIONS, init = uniformInit(1) }: { rows?: number; init?: Init },
    key: Key,
  ) {
    this.row_embed = new Embedding(rows, width / 2, { init }, key.fold("row"));
    this.col_embed = new Embedding(rows, width / 2, { init }, key.fold("col"));
  }

  /** -> [h·w, D] */
  forward(height: number, width: number): Tensor {
    const columns = this.col_embed.weight.slice(0, 0, width).reshape([1, width, -1]);
    const rows = this.row_embed.weight.slice(0, 0, height).reshape([height, 1, -1]);
    const halves = [columns, rows].map((half) => half.broadcastTo([height, width, half.shape[2]]));
    return concat(halves, 2).reshape([height * width, -1]);
  }
}

import type { Extent } from "@reverie/contracts";
import { normalInit, parameter } from "@reverie/nn";
import { arange, concat, type Key, type Parameter, type Tensor } from "@reverie/tensor";

export const cellsOf = ([t, h, w]: Extent): number => t * h * w;

/** A learned table for each axis, a third of the width each. */
export class PositionEncoding {
  readonly emb: { readonly d_0: Parameter; readonly d_1: Parameter; readonly d_2: Parameter };
  readonly #grid: Extent;

  constructor(grid: Extent, width: number, key: Key) {
    const [d_0, d_1, d_2] = grid.map((size, axis) => parameter([size, width / 3], normalInit(0.01), key.fold(axis)));
    this.emb = { d_0, d_1, d_2 };
    this.#grid = grid;
  }

  /** int32 [n] -> [n, D] */
  forward(positions: Tensor = arange(cellsOf(this.#grid))): Tensor {
    const [, h, w] = this.#grid;
    const { d_0, d_1, d_2 } = this.emb;
    return concat([d_0.take(positions.div(h * w)), d_1.take(positions.div(w).mod(h)), d_2.take(positions.mod(w))], -1);
  }
}

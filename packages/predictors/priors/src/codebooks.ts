import { Embedding, type Init, Linear, zeros } from "@reverie/nn";
import { type Key, silu, type Tensor } from "@reverie/tensor";

/** Learned vectors, for a tokenizer whose codes have none. */
export class CodeEmbedding {
  readonly tables: readonly Embedding[];

  constructor(sizes: readonly number[], width: number, key: Key, init?: Init) {
    this.tables = sizes.map((size, m) => new Embedding(size, width, { init }, key.fold(m)));
  }

  /** codes [..., M] -> [..., E] */
  forward(codes: Tensor): Tensor {
    return byCodebook(codes)
      .map((column, m) => this.tables[m].forward(column))
      .reduce((sum, vectors) => sum.add(vectors));
  }
}

/** Predicts a position's next codebook from the codes chosen there so far, so the sequence stays one step a position. */
export class LaterCodebook {
  readonly embedding: Embedding;
  readonly hidden: Linear;
  readonly fc_out: Linear;

  constructor(previousSize: number, size: number, width: number, key: Key) {
    this.embedding = new Embedding(previousSize, width, {}, key.fold("embedding"));
    this.hidden = new Linear(width, width, {}, key.fold("hidden"));
    this.fc_out = new Linear(width, size, { bias: false, init: zeros }, key.fold("fc_out"));
  }

  /** state [B, n, D], the previous codebook's codes [B, n] -> the next state, and logits [B, n, K] */
  forward(state: Tensor, previous: Tensor): { state: Tensor; logits: Tensor } {
    const informed = state.add(this.embedding.forward(previous));
    return { state: informed, logits: this.fc_out.forward(informed.add(silu(this.hidden.forward(informed)))) };
  }
}

/** [..., M] -> M of [...] */
export function byCodebook(x: Tensor): Tensor[] {
  return x.split(x.shape[x.rank - 1], -1).map((column) => column.reshape(x.shape.slice(0, -1)));
}

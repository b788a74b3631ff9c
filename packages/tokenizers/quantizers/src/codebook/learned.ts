import { Embedding, uniformInit } from "@reverie/nn";
import { type Key, type Tensor, Variable, where } from "@reverie/tensor";
import type { QuantizerConfig } from "../config.js";
import type { Statistics } from "../quantizer.js";
import { CodebookQuantizer, tableShape } from "./codebook-quantizer.js";
import { accepted } from "./draws.js";

/** An entry restarts once it has missed this many of the choices that an even share would have given it. */
const PATIENCE = 20;

/** The entries are parameters, which the optimizer moves. The name is VQGAN's. */
export class LearnedQuantizer extends CodebookQuantizer {
  /** [M·K, d] */
  readonly embedding: Embedding;
  /** [M·K]: the choices that each entry has missed since it was last chosen. */
  readonly missed?: Variable;

  constructor(config: QuantizerConfig, width: number, key: Key) {
    super(config, width);
    const [rows, entryWidth] = tableShape(config, width);
    this.embedding = new Embedding(rows, entryWidth, { init: uniformInit(1 / this.spec.size) }, key.fold("embedding"));
    if (config.restart) this.missed = new Variable([rows]);
  }

  protected get table(): Variable {
    return this.embedding.weight;
  }

  protected startingFrom(entries: Tensor): [Variable, Tensor][] {
    return [[this.table, entries]];
  }

  protected gather(): Statistics {
    return {};
  }

  update(statistics: Statistics): void {
    if (!this.missed) return;
    const { counts } = statistics;
    const missed = this.missed.add(counts.mean()).mul(counts.eq(0).cast("float32"));
    const unused = missed.ge(PATIENCE);
    this.table.assign(where(unused.reshape([-1, 1]), accepted(statistics), this.table));
    this.missed.assign(missed.mul(unused.not().cast("float32")));
  }
}

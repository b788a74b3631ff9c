import { Embedding, uniformInit } from "@reverie/nn";
import { type Key, type Tensor, type Variable, where } from "@reverie/tensor";
import type { QuantizerConfig } from "../config.js";
import type { Statistics } from "../quantizer.js";
import { CodebookQuantizer, tableShape } from "./codebook-quantizer.js";
import { accepted, takeUnused } from "./restarts.js";

/** The entries are parameters, which the optimizer moves. The name is VQGAN's. */
export class LearnedQuantizer extends CodebookQuantizer {
  /** [M·K, d] */
  readonly embedding: Embedding;

  constructor(config: QuantizerConfig, width: number, key: Key) {
    super(config, width);
    const [rows, entryWidth] = tableShape(config, width);
    this.embedding = new Embedding(rows, entryWidth, { init: uniformInit(1 / this.spec.size) }, key.fold("embedding"));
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
    const unused = takeUnused(this.missed, statistics.counts);
    this.table.assign(where(unused.reshape([-1, 1]), accepted(statistics), this.table));
  }
}

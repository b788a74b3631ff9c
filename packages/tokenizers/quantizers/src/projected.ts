import { Linear } from "@reverie/nn";
import type { Key, Tensor } from "@reverie/tensor";
import type { Quantized, Quantizer, QuantizerSpec, Statistics } from "./quantizer.js";

/** Fits a quantizer to vectors of another width, by a learned linear map on each side. */
export class ProjectedQuantizer implements Quantizer {
  readonly spec: QuantizerSpec;
  readonly project_in: Linear;
  readonly inner: Quantizer;
  readonly project_out: Linear;
  readonly prepare?: Quantizer["prepare"];

  constructor(inner: Quantizer, width: number, key: Key) {
    this.spec = { ...inner.spec, width };
    this.project_in = new Linear(width, inner.spec.width, {}, key.fold("project_in"));
    this.inner = inner;
    this.project_out = new Linear(inner.spec.width, width, {}, key.fold("project_out"));
    const { prepare } = inner;
    this.prepare = prepare && ((vectors, drawKey) => prepare(this.project_in.forward(vectors), drawKey));
  }

  quantize(vectors: Tensor, key?: Key): Quantized {
    const quantized = this.inner.quantize(this.project_in.forward(vectors), key);
    return { ...quantized, vectors: this.project_out.forward(quantized.vectors) };
  }

  decode(codes: Tensor): Tensor {
    return this.project_out.forward(this.inner.decode(codes));
  }

  update(statistics: Statistics): void {
    this.inner.update(statistics);
  }
}

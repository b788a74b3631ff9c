import { type Key, linear, type Parameter, type Tensor } from "@reverie/tensor";
import { type Init, normalInit, parameter, type WeightOptions, weightAndBias } from "./init.js";

export class Linear {
  /** [out, in] */
  readonly weight: Parameter;
  readonly bias?: Parameter;

  constructor(inputs: number, outputs: number, options: WeightOptions, key: Key) {
    ({ weight: this.weight, bias: this.bias } = weightAndBias([outputs, inputs], outputs, options, key));
  }

  /** [..., in] -> [..., out] */
  forward(x: Tensor): Tensor {
    return linear(x, this.weight, this.bias);
  }
}

export class Embedding {
  /** [count, width] */
  readonly weight: Parameter;

  constructor(count: number, width: number, { init = normalInit(1) }: { readonly init?: Init }, key: Key) {
    this.weight = parameter([count, width], init, key.fold("weight"));
  }

  /** int32 [...] -> [..., width] */
  forward(indices: Tensor): Tensor {
    return this.weight.take(indices);
  }
}

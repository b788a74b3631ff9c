import { constantInit, Linear } from "@reverie/nn";
import { inverseDeviation, type Key, normalize, Parameter, type Tensor } from "@reverie/tensor";

/** The original adds this to 1/√variance, outside the root. */
const OFFSET = 1e-5;
/** Only keeps a constant row finite. */
const EPSILON = 1e-12;

function standardize(x: Tensor): Tensor {
  return normalize(x, -1, EPSILON).mul(inverseDeviation(x, -1, EPSILON).reciprocal().mul(OFFSET).add(1));
}

export interface Norm {
  /** x [B, n, D], one-hot classes [B, 1, A] -> [B, n, D] */
  forward(x: Tensor, classes?: Tensor): Tensor;
}

class PlainNorm implements Norm {
  readonly g: Parameter;
  readonly b: Parameter;

  constructor(width: number) {
    this.g = new Parameter([width], { initial: 1 });
    this.b = new Parameter([width]);
  }

  forward(x: Tensor): Tensor {
    return standardize(x).mul(this.g).add(this.b);
  }
}

/** Each class has a gain and a shift of its own. */
class ClassNorm implements Norm {
  readonly w: Linear;
  readonly wb: Linear;

  constructor(width: number, classes: number, key: Key) {
    this.w = new Linear(classes, width, { bias: false, init: constantInit(classes ** -0.5) }, key.fold("w"));
    this.wb = new Linear(classes, width, { bias: false }, key.fold("wb"));
  }

  forward(x: Tensor, classes: Tensor): Tensor {
    return standardize(x).mul(this.w.forward(classes).add(1)).add(this.wb.forward(classes));
  }
}

export function createNorm(width: number, classes: number, key: Key): Norm {
  return classes > 0 ? new ClassNorm(width, classes, key) : new PlainNorm(width);
}

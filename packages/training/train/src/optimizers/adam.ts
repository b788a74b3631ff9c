import { type Parameter, type Tensor, Variable } from "@reverie/tensor";
import type { OptimizerSettings } from "../settings.js";
import { type Rule, totalSize, unflatten } from "./rule.js";

/**
 * Adam (Kingma and Ba, 2015). The moments are kept as decayed sums, beside the sums of their weights: the quotients are
 * the bias-corrected means, and the corrections fold into two scalars instead of costing passes over memory.
 */
export class Adam implements Rule {
  readonly m: Variable;
  readonly v: Variable;
  /** For AMSGrad (Reddi et al., 2018): the largest v so far. */
  readonly largest?: Variable;
  readonly mWeight = new Variable([]);
  readonly vWeight = new Variable([]);
  readonly #parameters: readonly Parameter[];
  readonly #settings: OptimizerSettings;

  constructor(parameters: readonly Parameter[], settings: OptimizerSettings) {
    this.m = new Variable([totalSize(parameters)]);
    this.v = new Variable([totalSize(parameters)]);
    if (settings.amsgrad) this.largest = new Variable([totalSize(parameters)]);
    this.#parameters = parameters;
    this.#settings = settings;
  }

  parameters(): readonly Parameter[] {
    return this.#parameters;
  }

  steps(gradient: Tensor, rate: Tensor): Tensor[] {
    const { m, v, largest, mWeight, vWeight } = this;
    const { betas, epsilon } = this.#settings;
    m.assign(m.mul(betas[0]).add(gradient));
    v.assign(v.mul(betas[1]).add(gradient.square()));
    mWeight.assign(mWeight.mul(betas[0]).add(1));
    vWeight.assign(vWeight.mul(betas[1]).add(1));
    largest?.assign(largest.maximum(v));
    const root = vWeight.sqrt();
    const direction = m.div((largest ?? v).sqrt().add(root.mul(epsilon)));
    return unflatten(direction.mul(rate.mul(root).div(mWeight)), this.#parameters);
  }
}

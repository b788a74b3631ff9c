import { type Parameter, type Tensor, Variable } from "@reverie/tensor";
import type { OptimizerSettings } from "../settings.js";
import { type Rule, totalSize, unflatten } from "./rule.js";

/** Gradient descent with momentum, which is summed without dampening, as in PyTorch. */
export class Sgd implements Rule {
  readonly m: Variable;
  readonly #parameters: readonly Parameter[];
  readonly #momentum: number;

  constructor(parameters: readonly Parameter[], { momentum }: OptimizerSettings) {
    this.m = new Variable([totalSize(parameters)]);
    this.#parameters = parameters;
    this.#momentum = momentum;
  }

  parameters(): readonly Parameter[] {
    return this.#parameters;
  }

  steps(gradient: Tensor, rate: Tensor): Tensor[] {
    this.m.assign(this.m.mul(this.#momentum).add(gradient));
    return unflatten(this.m.mul(rate), this.#parameters);
  }
}

import { Tensor } from "../graph/tensor.js";
import { parametersOf } from "../graph/variable.js";
import { gradients } from "./backward.js";

/**
 * Wraps a loss, whose first argument is a model, so that it also gives the gradient of each of the model's
 * parameters by name. The loss is a scalar, or an object with a scalar `loss`.
 */
export function valueAndGrad<Model extends object, Rest extends unknown[], Value extends Tensor | { loss: Tensor }>(
  lossOf: (model: Model, ...rest: Rest) => Value,
): (model: Model, ...rest: Rest) => { value: Value; grads: Map<string, Tensor> } {
  return (model, ...rest) => {
    const parameters = parametersOf(model);
    const value = lossOf(model, ...rest);
    const found = gradients(value instanceof Tensor ? value : value.loss, [...parameters.values()]);
    return { value, grads: new Map([...parameters.keys()].map((name, i) => [name, found[i]])) };
  };
}

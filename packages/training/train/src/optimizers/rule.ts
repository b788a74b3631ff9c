import { concat, type Parameter, type Tensor } from "@reverie/tensor";

/** Turns the gradients of some parameters into steps. Its public variables are its state. */
export interface Rule {
  /** A method, so that the parameters do not count as the rule's state. */
  parameters(): readonly Parameter[];
  /** From the parameters' gradients laid end to end, what to subtract from each. */
  steps(gradient: Tensor, rate: Tensor): Tensor[];
}

export const totalSize = (tensors: readonly Tensor[]): number => tensors.reduce((sum, x) => sum + x.size, 0);

export function flatten(tensors: readonly Tensor[]): Tensor {
  const rows = tensors.map((x) => x.reshape([-1]));
  return concat(rows, 0);
}

export function unflatten(flat: Tensor, like: readonly Tensor[]): Tensor[] {
  const sizes = like.map((x) => x.size);
  return flat.split(sizes, 0).map((part, i) => part.reshape(like[i].shape));
}

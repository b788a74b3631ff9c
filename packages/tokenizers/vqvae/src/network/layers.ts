import type { Mode } from "@reverie/nn";
import type { Tensor } from "@reverie/tensor";

/** Activations take a place in a list of layers, so that the others' indices match PyTorch's `Sequential`. */
export type Layer = { forward(x: Tensor, mode?: Mode): Tensor } | ((x: Tensor) => Tensor);

export function sequence(layers: readonly Layer[], input: Tensor, mode?: Mode): Tensor {
  return layers.reduce((x: Tensor, layer) => (typeof layer === "function" ? layer(x) : layer.forward(x, mode)), input);
}

export function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

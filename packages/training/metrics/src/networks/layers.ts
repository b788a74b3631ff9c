import { loadWeights, type WeightSource } from "@reverie/checkpoint";
import { freeze, type Key, randomKey, type Tensor, tensor, variablesOf } from "@reverie/tensor";

/** These networks are always loaded, so their initial values are never drawn. */
export const UNUSED_KEY: Key = randomKey(0);

export async function loadFrozen<Network extends object>(
  network: Network,
  source: WeightSource,
  ignore?: RegExp,
): Promise<Network> {
  await loadWeights(variablesOf(network), source, { ignore, optional: /num_batches_tracked$/ });
  return freeze(network);
}

/** [B, 3, ...] in [-1, 1] -> zero mean and unit variance over ImageNet */
export function standardize(x: Tensor): Tensor {
  const shape = x.shape.map((_, axis) => (axis === 1 ? 3 : 1));
  return x.sub(tensor([-0.03, -0.088, -0.188], shape)).div(tensor([0.458, 0.448, 0.45], shape));
}

/** Squared differences of activations [B, C, H, W] whose channels are scaled to unit length at each place. */
export function unitDifferences(a: readonly Tensor[], b: readonly Tensor[]): Tensor[] {
  // With the epsilon under the root, the gradient is finite where every channel is zero.
  const unit = (x: Tensor): Tensor => x.div(x.square().sum(1, { keepDims: true }).add(1e-20).sqrt());
  return a.map((tap, i) => unit(tap).sub(unit(b[i])).square());
}

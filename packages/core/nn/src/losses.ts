import { logSoftmax, type Tensor } from "@reverie/tensor";

export function mse(predicted: Tensor, target: Tensor): Tensor {
  return predicted.sub(target).square().mean();
}

/** logits [..., classes], int32 targets [...] -> the loss of each target in nats, [...] */
export function crossEntropy(logits: Tensor, targets: Tensor): Tensor {
  return logSoftmax(logits)
    .takeAlong(targets.reshape([...targets.shape, 1]), -1)
    .reshape(targets.shape)
    .neg();
}

import { KeyValueCache, mse } from "@reverie/nn";
import {
  compile,
  type Key,
  normal,
  type Precision,
  randomKey,
  type Shape,
  scalar,
  type Tensor,
  tensor,
} from "@reverie/tensor";
import { createTrainStep } from "@reverie/train";
import type { Workload } from "./names.js";
import { Autoencoder, HEADS, Transformer } from "./networks.js";

export interface StepSettings {
  /** Multiplies the workload's batch. */
  readonly batchFactor?: number;
  readonly precision?: Precision;
}

export interface Step {
  run(): Promise<unknown>;
  /** The operations of the plain algorithm, whatever ours saves. */
  readonly flops: number;
}

const noise = async (key: Key, shape: Shape): Promise<Tensor> => tensor(await normal(key, shape).floats(), shape);

/** Forward, mean squared error to the input, backward and Adam. */
function training(model: Transformer | Autoencoder, x: Tensor): Step {
  const step = createTrainStep<Tensor>({
    model,
    objectives: [{ loss: (batch) => ({ loss: mse(model.forward(batch), batch) }) }],
    settings: { optimizer: "adam", rate: 1e-4, clip: 0, averaging: 0 },
  });
  // The backward pass is two products for each one of the forward pass.
  return {
    run: () => step([x]),
    flops: 3 * compile((input: Tensor) => model.forward(input), { weights: "changing" }).estimate(x).flops,
  };
}

function inference(forward: (...inputs: Tensor[]) => Tensor, inputs: Tensor[], precision?: Precision): Step {
  const compiled = compile(forward, { precision });
  return { run: () => compiled(...inputs), flops: compiled.estimate(...inputs).flops };
}

/** One token through 8 layers, 576 wide, at the last of 512 positions. */
async function decoding(batch: number, key: Key, precision?: Precision): Promise<Step> {
  const [width, layers, capacity] = [576, 8, 512];
  const model = new Transformer(width, layers, key);
  const caches = model.blocks.map(() => new KeyValueCache({ batch: [batch], heads: HEADS, capacity, width }));
  for (const [i, filled] of caches.flatMap(({ keys, values }) => [keys, values]).entries()) {
    filled.load(await normal(key.fold("cache").fold(i), filled.shape).data());
  }
  const inputs = [await noise(key, [batch, 1, width]), scalar(capacity - 1, "int32")];
  return inference((x, position) => model.forward(x, caches, position), inputs, precision);
}

export async function createStep(workload: Workload, { batchFactor: n = 1, precision }: StepSettings): Promise<Step> {
  const key = randomKey(0);
  const generating = (model: Autoencoder, x: Tensor): Step =>
    inference((input) => model.forward(input), [x], precision);
  switch (workload) {
    case "gpt-train":
      return training(new Transformer(256, 4, key), await noise(key, [8 * n, 256, 256]));
    case "conv2d-train":
      return training(new Autoencoder(2, 128, key), await noise(key, [16 * n, 3, 64, 64]));
    case "conv3d-train":
      return training(new Autoencoder(3, 64, key), await noise(key, [2 * n, 3, 16, 64, 64]));
    case "gpt-decode":
      return decoding(n, key, precision);
    case "conv2d-infer":
      return generating(new Autoencoder(2, 128, key), await noise(key, [n, 3, 64, 64]));
    case "conv3d-infer":
      return generating(new Autoencoder(3, 64, key), await noise(key, [n, 3, 16, 64, 64]));
  }
}

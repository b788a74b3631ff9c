import { type Key, Parameter, type Random, type Shape } from "@reverie/tensor";

/** Fills a parameter's first values. `fanIn` is the number of weights in one row. */
export type Init = (values: Float32Array, random: Random, fanIn: number) => Float32Array;

export const uniformInit =
  (bound: number): Init =>
  (values, random) =>
    random.fill(values).map((u) => (2 * u - 1) * bound);

export const normalInit =
  (deviation: number, mean = 0): Init =>
  (values, random) => {
    const angles = random.fill(new Float32Array(values.length));
    return random
      .fill(values)
      .map((u, i) => mean + deviation * Math.sqrt(-2 * Math.log(u)) * Math.cos(2 * Math.PI * angles[i]));
  };

export const constantInit =
  (value: number): Init =>
  (values) =>
    values.fill(value);

export const zeros: Init = constantInit(0);

/** PyTorch's default for weights and biases: uniform in ±1/√fanIn. */
const defaultInit: Init = (values, random, fanIn) => uniformInit(fanIn ** -0.5)(values, random, fanIn);

/** The values are made when first needed, so a model that is about to be loaded or only inspected costs nothing. */
export function parameter(
  shape: Shape,
  init: Init,
  key: Key,
  fanIn: number = shape.slice(1).reduce((a, b) => a * b, 1),
): Parameter {
  return new Parameter(shape, { initial: (size) => init(new Float32Array(size), key.random(), fanIn) });
}

export interface WeightOptions {
  /** Default true. */
  readonly bias?: boolean;
  readonly init?: Init;
  /** Default: zeros where `init` is given, else PyTorch's default. */
  readonly biasInit?: Init;
}

export function weightAndBias(
  shape: Shape,
  outputs: number,
  options: WeightOptions,
  key: Key,
): { weight: Parameter; bias?: Parameter } {
  const { bias = true, init = defaultInit, biasInit = options.init ? zeros : defaultInit } = options;
  const weight = parameter(shape, init, key.fold("weight"));
  return { weight, bias: bias ? parameter([outputs], biasInit, key.fold("bias"), weight.size / shape[0]) : undefined };
}

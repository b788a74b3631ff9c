import { randomKey, variablesOf } from "@reverie/tensor";

export const SETTINGS = {
  sampleRate: 2000,
  strides: [4, 2],
  width: 6,
  innerWidth: 3,
  latentWidth: 4,
  quantizer: { codebooks: 3, bits: 3, beam: 1 },
  prior: { width: 8, layers: 1, heads: 2, context: 8, taps: 4 },
};

/** Layers that start at zero would hide their own faults. */
export function scramble(network: object, deviation = 0.3) {
  for (const [name, variable] of variablesOf(network)) {
    const random = randomKey(0).fold(name).random();
    if (variable.dtype === "float32")
      variable.load(new Float32Array(variable.size).map(() => deviation * random.normal()));
  }
}

export function noise(length: number) {
  return randomKey(length)
    .random()
    .fill(new Float32Array(length))
    .map((u) => u - 0.5);
}

export const sine = (hertz: number, length: number, rate: number) =>
  Float32Array.from({ length }, (_, i) => 0.5 * Math.sin((2 * Math.PI * hertz * i) / rate));

import { NdArray } from "@reverie/checkpoint";

/** In [-1, 1), by an integer hash that reference.py repeats. */
export function noise(name: string, count: number) {
  const seed = [...name].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) >>> 0, 0);
  const mix = (x: number) => Math.imul(x ^ (x >>> 16), 0x45d9f3b);
  const values = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    const x = mix(mix(i + seed));
    values[i] = ((x ^ (x >>> 16)) >>> 0) / 2 ** 31 - 1;
  }
  return values;
}

export function noiseFrames(name: string, count: number, width = 30, height = 18) {
  return Array.from({ length: count }, (_, time) => {
    const data = Uint8Array.from(noise(`${name}${time}`, width * height * 3), (value) => value * 128 + 128);
    return { width, height, data };
  });
}

/** Weights of these names and shapes, at a scale that keeps a deep network's activations alive. */
export function madeUpWeights(shapes: Iterable<readonly [string, readonly number[]]>) {
  return new Map(
    Array.from(shapes, ([name, shape]) => {
      const size = shape.reduce((a, b) => a * b, 1);
      const scale = shape.length > 1 ? Math.sqrt((6 * shape[0]) / size) : 1 / 4;
      const centre = shape.length === 1 && /weight$|running_var$/.test(name) ? 1 : 0;
      const values = new Float32Array(noise(name, size).map((value) => centre + scale * value));
      return [name, NdArray.from(values, shape)];
    }),
  );
}

/** A narrow ResNet with two blocks a stage, each of convolutions with these kernels. */
export function resNetWeights(kernels = [3, 3]) {
  const shapes: [string, number[]][] = [["fc.weight", [5, 32]]];
  const layer = (conv: string, norm: string, outputs: number, inputs: number, kernel: number) => {
    shapes.push([`${conv}.weight`, [outputs, inputs, kernel, kernel]]);
    for (const part of ["weight", "bias", "running_mean", "running_var"]) shapes.push([`${norm}.${part}`, [outputs]]);
  };
  layer("conv1", "bn1", 8, 3, 7);
  for (const stage of [1, 2, 3, 4]) {
    for (const block of [0, 1]) {
      const [at, width] = [`layer${stage}.${block}`, 8 * stage];
      const inputs = stage > 1 && block === 0 ? width - 8 : width;
      for (const [i, kernel] of kernels.entries()) {
        layer(`${at}.conv${i + 1}`, `${at}.bn${i + 1}`, width, i === 0 ? inputs : width, kernel);
      }
      if (inputs < width) layer(`${at}.downsample.0`, `${at}.downsample.1`, width, inputs, 1);
    }
  }
  return madeUpWeights(shapes);
}

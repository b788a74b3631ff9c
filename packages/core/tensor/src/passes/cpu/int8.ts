import { Tensor } from "../../graph/tensor.js";
import { tensor } from "../../ops/create.js";
import { byKind, type Rule } from "../rewrite.js";
import { native, RUNTIME_DOMAIN } from "./native.js";

/** Smaller weights stay in the cache, where reading fewer bytes gains nothing. */
const SMALLEST = 1 << 13;

/** Each run of `block` weights of a row shares one scale, and 128 stands for zero. */
function quantize(weights: Float32Array, block: number): { bytes: Uint8Array; scales: Float32Array } {
  const bytes = new Uint8Array(weights.length);
  const scales = new Float32Array(weights.length / block);
  for (let start = 0; start < weights.length; start += block) {
    let largest = Number.MIN_VALUE;
    for (let i = start; i < start + block; i++) largest = Math.max(largest, Math.abs(weights[i]));
    scales[start / block] = largest / 127;
    for (let i = start; i < start + block; i++) bytes[i] = (weights[i] / largest) * 127 + 128.5;
  }
  return { bytes, scales };
}

/** Linear layers with fixed weights as 8-bit products. Decoding a token reads every weight once, so bytes are its cost. */
export const quantizeLinearLayers: Rule = byKind({
  matmul: (y, { transposeA, transposeB, scale }, [x, { op, shape, size }]) => {
    const [outputs, inputs] = shape;
    const block = [64, 32, 16].find((length) => inputs % length === 0);
    if (op.kind !== "constant" || !(op.data instanceof Float32Array) || size < SMALLEST || !block) return undefined;
    if (y.rank !== 2 || transposeA || !transposeB || scale !== 1) return undefined;
    const { bytes, scales } = quantize(op.data, block);
    const packed = new Tensor(
      { kind: "constant", data: bytes, bytes: "uint8" },
      [],
      [outputs, inputs / block, block],
      "bool",
    );
    // Accuracy level 4 quantizes the activations too, block by block.
    const attributes = { K: inputs, N: outputs, bits: 8, block_size: block, accuracy_level: 4 };
    return native(
      { type: "MatMulNBits", domain: RUNTIME_DOMAIN, attributes },
      [x, packed, tensor(scales, [outputs, inputs / block])],
      y.shape,
    );
  },
});

import { sameShape } from "../../graph/shape.js";
import { Tensor } from "../../graph/tensor.js";
import { scalarValue } from "../../ops/create.js";
import { fuse } from "../rewrite.js";
import { native, RUNTIME_DOMAIN } from "./native.js";

/** One thread copies the bias into the result first, which for larger results is slower than adding it afterwards. */
const LARGEST_WITH_BIAS = 1 << 16;

type SoleUse = (x: Tensor) => boolean;

const isArithmetic = ({ op }: Tensor, name: string): boolean => op.kind === "arithmetic" && op.name === name;
const isNative = ({ op }: Tensor, type: string): boolean => op.kind === "native" && op.type === type;

/** The batched product that transposes and scales for free. */
function fusedProduct(y: Tensor): Tensor | undefined {
  if (y.op.kind !== "matmul" || y.rank === 2) return undefined;
  const { transposeA, transposeB, scale } = y.op;
  if (!transposeA && !transposeB && scale === 1) return undefined;
  const attributes = { transA: Number(transposeA), transB: Number(transposeB), alpha: { float: scale } };
  return native({ type: "FusedMatMul", domain: RUNTIME_DOMAIN, attributes }, y.inputs, y.shape);
}

/** A product applies a constant factor itself. */
function scaledProduct(y: Tensor, soleUse: SoleUse): Tensor | undefined {
  const factor = isArithmetic(y, "mul") ? scalarValue(y.inputs[1]) : undefined;
  if (factor === undefined || !soleUse(y.inputs[0])) return undefined;
  const product = y.inputs[0].op.kind === "reshape" ? y.inputs[0].inputs[0] : y.inputs[0];
  const { op, inputs, shape } = product;
  if (op.kind !== "matmul" || inputs.length > 2 || product.rank !== 2 || !soleUse(product)) return undefined;
  return new Tensor({ ...op, scale: op.scale * factor }, inputs, shape, y.dtype).reshape(y.shape);
}

/** A product starts from its bias instead of from zeros. */
function productWithBias(y: Tensor, soleUse: SoleUse): Tensor | undefined {
  if (!isArithmetic(y, "add") || y.size > LARGEST_WITH_BIAS) return undefined;
  const [product, bias] = y.inputs;
  if (isNative(product, "MatMulNBits") && product.inputs.length === 3 && sameShape(bias.shape, y.shape.slice(1))) {
    return soleUse(product) ? new Tensor(product.op, [...product.inputs, bias], y.shape, y.dtype) : undefined;
  }
  const fits =
    product.op.kind === "matmul" && product.inputs.length === 2 && y.rank === 2 && sameShape(product.shape, y.shape);
  return fits && soleUse(product) ? new Tensor(product.op, [...product.inputs, bias], y.shape, y.dtype) : undefined;
}

/** A layer norm applies its gain and bias itself, unless a gradient needs the values before them. */
function normWithGain(y: Tensor, soleUse: SoleUse): Tensor | undefined {
  const [norm, values] = y.inputs;
  if (!isNative(norm, "LayerNormalization") || !soleUse(norm) || norm.inputs.length > 2 || !values) return undefined;
  const [x, gain] = norm.inputs;
  if (!sameShape(values.shape, gain.shape)) return undefined;
  if (isArithmetic(y, "add")) return new Tensor(norm.op, [x, gain, values], y.shape, y.dtype);
  return isArithmetic(y, "mul") && gain.op.kind === "broadcast"
    ? new Tensor(norm.op, [x, values], y.shape, y.dtype)
    : undefined;
}

/** Joins neighbouring nodes into single operators of the CPU runtime. The last pass before writing. */
export function fuseForCpu(roots: readonly Tensor[]): Tensor[] {
  return fuse(
    roots,
    (y, soleUse) =>
      fusedProduct(y) ?? scaledProduct(y, soleUse) ?? productWithBias(y, soleUse) ?? normWithGain(y, soleUse),
  );
}

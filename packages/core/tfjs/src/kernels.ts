import type { Shape, Tensor } from "@reverie/tensor";
import type { ArithmeticName, Op, OpKind, PredicateName, UnaryName } from "@reverie/tensor/executor";
import type * as tf from "@tensorflow/tfjs";
import type { Tfjs } from "./convert.js";

/** Computes the node `y` from the values of its inputs. */
export type Kernel<K extends OpKind> = (inputs: tf.Tensor[], op: Op<K>, y: Tensor) => tf.Tensor;
export type Kernels = { [K in OpKind]?: Kernel<K> };

const sizeOf = (shape: Shape): number => shape.reduce((size, length) => size * length, 1);

/** As [before, axis, after]. Few of the library's backends go beyond six axes, and some ops not beyond four. */
const around = (x: tf.Tensor, axis: number): tf.Tensor =>
  x.reshape([sizeOf(x.shape.slice(0, axis)), x.shape[axis], sizeOf(x.shape.slice(axis + 1))]);

function elementwise(t: Tfjs): Kernels {
  const unary: Record<UnaryName, (x: tf.Tensor) => tf.Tensor> = {
    neg: t.neg,
    abs: (x) => (x.dtype === "int32" ? t.maximum(x, t.neg(x)) : t.abs(x)),
    sign: t.sign,
    step: t.step,
    floor: t.floor,
    round: t.round,
    exp: t.exp,
    log: t.log,
    sqrt: t.sqrt,
    reciprocal: t.reciprocal,
    sin: t.sin,
    cos: t.cos,
    tanh: t.tanh,
    erf: t.erf,
    sigmoid: t.sigmoid,
    softplus: t.softplus,
    relu: t.relu,
    not: t.logicalNot,
    sumOverRanks() {
      throw new Error("sumOverRanks runs only under compileInStages");
    },
  };
  // Its integers divide downwards, and ours towards zero.
  const divide = (a: tf.Tensor, b: tf.Tensor): tf.Tensor =>
    a.dtype === "int32" ? t.mul(t.floorDiv(unary.abs(a), unary.abs(b)), t.mul(t.sign(a), t.sign(b))) : t.div(a, b);
  const binary: Record<ArithmeticName | PredicateName, (a: tf.Tensor, b: tf.Tensor) => tf.Tensor> = {
    add: t.add,
    sub: t.sub,
    mul: t.mul,
    div: divide,
    mod: t.mod,
    maximum: t.maximum,
    minimum: t.minimum,
    equal: t.equal,
    less: t.less,
    lessOrEqual: t.lessEqual,
    and: t.logicalAnd,
    or: t.logicalOr,
  };
  return {
    unary: ([x], { name }) => unary[name](x),
    arithmetic: ([a, b], { name }) => binary[name](a, b),
    predicate: ([a, b], { name }) => binary[name](a, b),
    power: ([x], { exponent }) => t.pow(x, exponent),
    where: ([condition, a, b]) => t.where(condition, a, b),
    cast: ([x], _, y) => t.cast(x, y.dtype),
  };
}

function indexing(t: Tfjs): Kernels {
  /** For each of the indices along an axis of `length`, its place among all values. */
  const places = (indices: tf.Tensor, axis: number, length: number): tf.Tensor => {
    const lines = around(indices, axis);
    const [outer, , inner] = lines.shape;
    const starts = t.range(0, outer * length * inner, length * inner, "int32").reshape([outer, 1, 1]);
    return t.add(t.add(t.mul(lines, t.scalar(inner, "int32")), starts), t.range(0, inner, 1, "int32")).reshape([-1]);
  };
  return {
    take: ([x, indices], { axis }) => t.gather(around(x, axis), indices.reshape([-1]), 1),
    takeAlong: ([x, indices], { axis }) => t.gather(x.reshape([-1]), places(indices, axis, x.shape[axis])),
    scatter: ([values, indices], { axis }, { shape }) => {
      const [outer, inner] = [sizeOf(shape.slice(0, axis)), sizeOf(shape.slice(axis + 1))];
      const slices = t.transpose(values.reshape([outer, indices.size, inner]), [1, 0, 2]);
      return t.transpose(t.scatterND(indices.reshape([-1, 1]), slices, [shape[axis], outer, inner]), [1, 0, 2]);
    },
    scatterAlong: ([values, indices], { axis }, { shape, size }) =>
      t.scatterND(places(indices, axis, shape[axis]).reshape([-1, 1]), values.reshape([-1]), [size]),
  };
}

/** A kernel may give its result in any shape of the right size. */
export function basicKernels(t: Tfjs): Kernels {
  return {
    ...elementwise(t),
    ...indexing(t),
    reshape: ([x]) => x,
    transpose: ([x], { order }) => t.transpose(x, [...order]),
    broadcast: ([x], _, y) => t.broadcastTo(x, [...y.shape]),
    slice: ([x], { axis, start }, y) => t.slice(around(x, axis), [0, start, 0], [-1, y.shape[axis], -1]),
    pad: ([x], { axis, before }, y) =>
      t.pad(around(x, axis), [
        [0, 0],
        [before, y.shape[axis] - x.shape[axis] - before],
        [0, 0],
      ]),
    concat: (parts, { axis }) =>
      t.concat(
        parts.map((part) => around(part, axis)),
        1,
      ),
    sum: ([x], { axes }) => t.sum(x, [...axes]),
    max: ([x], { axes }) => t.max(x, [...axes]),
    argmax: ([x], { axis }) => t.argMax(around(x, axis), 1),
    topIndices: ([x], _, y) => t.topk(x, y.shape[y.rank - 1]).indices,
    cumsum: ([x], { axis, reverse }) => t.cumsum(around(x, axis), 1, false, reverse),
    softmax: ([x]) => t.softmax(x),
    logSoftmax: ([x]) => t.logSoftmax(x),
    matmul: (factors, { transposeA, transposeB, scale }, y) => {
      // It broadcasts rightly only where one side has a single matrix.
      const [a, b] = factors.map((x) => {
        const matrix = x.shape.slice(-2);
        const spread = x.size === sizeOf(matrix) ? x : t.broadcastTo(x, [...y.shape.slice(0, -2), ...matrix]);
        return spread.reshape([sizeOf(spread.shape.slice(0, -2)), ...matrix]);
      });
      const product = t.matMul(a, b, transposeA, transposeB);
      return scale === 1 ? product : t.mul(product, scale);
    },
  };
}

/** The "planar" target leaves only 2-D convolutions without dilation, and transposed ones without padding. */
export function convolutionKernels(t: Tfjs): Kernels {
  const moved = (x: tf.Tensor, order: number[]): tf.Tensor4D => {
    const [a, b, c, d]: Shape = x.shape;
    return t.transpose(t.reshape<tf.Rank.R4>(x, [a, b, c, d]), order);
  };
  const [LAST, FIRST, KERNEL] = [
    [0, 2, 3, 1],
    [0, 3, 1, 2],
    [2, 3, 1, 0],
  ];
  return {
    conv: ([x, w], { stride, before }, y) => {
      const padding = before.map((front, i): [number, number] => {
        const read = (y.shape[2 + i] - 1) * stride[i] + w.shape[2 + i];
        return [front, Math.max(0, read - front - x.shape[2 + i])];
      });
      const padded = t.pad(moved(x, LAST), [[0, 0], ...padding, [0, 0]]);
      return moved(t.conv2d(padded, moved(w, KERNEL), [stride[0], stride[1]], "valid"), FIRST);
    },
    convTranspose: ([y, w], { stride }, { shape: [batch, channels, height, width] }) =>
      moved(
        t.conv2dTranspose(
          moved(y, LAST),
          moved(w, KERNEL),
          [batch, height, width, channels],
          [stride[0], stride[1]],
          "valid",
        ),
        FIRST,
      ),
  };
}

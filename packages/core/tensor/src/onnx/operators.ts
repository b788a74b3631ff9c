import type { ArithmeticName, NativeAttribute, Op, OpKind, Window } from "../graph/op.js";
import { allocate, type DType, range, type Shape, type TensorData } from "../graph/shape.js";
import type { Tensor } from "../graph/tensor.js";
import { ELEMENT_TYPES } from "./protobuf.js";

/** Adds to the model that is being written. Each method gives the name of its result. */
export interface Emitter {
  op(
    type: string,
    inputs: readonly string[],
    attributes?: Readonly<Record<string, NativeAttribute>>,
    extra?: Extra,
  ): string;
  /** A list of int64, as ONNX wants shapes and axes. */
  list(values: Shape): string;
  scalar(value: TensorData): string;
}

export interface Extra {
  readonly domain?: string;
  /** The later outputs are named after the first: `name.1`, `name.2`. */
  readonly outputs?: number;
}

type Spelling<K extends OpKind> = (emit: Emitter, inputs: readonly string[], op: Op<K>, y: Tensor) => string;

const capitalised = (name: string): string => name[0].toUpperCase() + name.slice(1);
const RENAMED: { [N in ArithmeticName]?: string } = { maximum: "Max", minimum: "Min" };
const toInt32 = (emit: Emitter, x: string, table?: string): string =>
  table ? emit.op("Gather", [table, x]) : emit.op("Cast", [x], { to: ELEMENT_TYPES.int32 });
const spread = (emit: Emitter, x: string, shape: Shape): string => emit.op("Expand", [x, emit.list(shape)]);
const reshaped = (emit: Emitter, x: string, shape: Shape): string =>
  emit.op("Reshape", [x, emit.list(shape)], { allowzero: 1 });
const zerosLike = (emit: Emitter, y: Tensor): string => spread(emit, emit.scalar(allocate(y.dtype, 1)), y.shape);
const swapped = (emit: Emitter, x: string, rank: number, axis: number): string =>
  emit.op("Transpose", [x], { perm: range(rank).toSpliced(axis, 2, axis + 1, axis) });

/** The zeros that a convolution reads past the end of its input. Negative where it leaves the end unread. */
function paddingAfter({ stride, dilation, before }: Window, input: Shape, weights: Shape, output: Shape): number[] {
  return before.map(
    (front, i) => (output[i + 2] - 1) * stride[i] + (weights[i + 2] - 1) * dilation[i] + 1 - input[i + 2] - front,
  );
}

const atLeastZero = (values: Shape): number[] => values.map((value) => Math.max(0, value));

const SPELLINGS: { [K in OpKind]?: Spelling<K> } = {
  unary: (emit, inputs, { name }) => emit.op(capitalised(name), inputs),
  arithmetic: (emit, inputs, { name }) => emit.op(RENAMED[name] ?? capitalised(name), inputs),
  predicate: (emit, inputs, { name }) => emit.op(capitalised(name), inputs),
  power: (emit, [x], { exponent }) => emit.op("Pow", [x, emit.scalar(Float32Array.of(exponent))]),
  where: (emit, inputs) => emit.op("Where", inputs),
  cast: (emit, inputs, _, y) => emit.op("Cast", inputs, { to: ELEMENT_TYPES[y.dtype] }),

  reshape: (emit, [x], _, y) => reshaped(emit, x, y.shape),
  transpose: (emit, [x], { order }) => (order.length > 0 ? emit.op("Transpose", [x], { perm: order }) : x),
  broadcast: (emit, [x], _, y) => spread(emit, x, y.shape),
  slice: (emit, [x], { axis, start }, y) =>
    emit.op("Slice", [x, emit.list([start]), emit.list([start + y.shape[axis]]), emit.list([axis])]),
  pad: (emit, [x], { axis, before }, y) => {
    if (y.inputs[0].size === 0) return zerosLike(emit, y);
    const after = y.shape[axis] - y.inputs[0].shape[axis] - before;
    return emit.op("Pad", [x, emit.list([before, after]), "", emit.list([axis])]);
  },
  concat: (emit, inputs, { axis }) => emit.op("Concat", inputs, { axis }),

  take: (emit, inputs, { axis }) => emit.op("Gather", inputs, { axis }),
  takeAlong: (emit, inputs, { axis }) => emit.op("GatherElements", inputs, { axis }),
  // Never ScatterND: on two threads it loses updates where indices repeat.
  scatter: (emit, [values, indices], { axis }, y) => {
    const shape = y.shape.with(axis, y.inputs[1].size);
    const line = shape.map((length, i) => (i === axis ? length : 1));
    const inputs = [
      zerosLike(emit, y),
      spread(emit, reshaped(emit, indices, line), shape),
      reshaped(emit, values, shape),
    ];
    return emit.op("ScatterElements", inputs, { axis, reduction: "add" });
  },
  scatterAlong: (emit, [values, indices], { axis }, y) =>
    emit.op("ScatterElements", [zerosLike(emit, y), indices, values], { axis, reduction: "add" }),

  sum: (emit, [x], { axes }) => emit.op("ReduceSum", [x, emit.list(axes)]),
  max: (emit, [x], { axes }) => emit.op("ReduceMax", [x, emit.list(axes)]),
  argmax: (emit, [x, table], { axis }) => toInt32(emit, emit.op("ArgMax", [x], { axis }), table),
  topIndices: (emit, [x, table], _, y) =>
    toInt32(emit, `${emit.op("TopK", [x, emit.list(y.shape.slice(-1))], {}, { outputs: 2 })}.1`, table),
  cumsum: (emit, [x], { axis, reverse }) =>
    emit.op("CumSum", [x, emit.scalar(Int32Array.of(axis))], { reverse: Number(reverse) }),

  matmul: (emit, inputs, { transposeA, transposeB, scale }, y) => {
    if (y.rank === 2) {
      return emit.op("Gemm", inputs, {
        transA: Number(transposeA),
        transB: Number(transposeB),
        alpha: { float: scale },
      });
    }
    const factors = [transposeA, transposeB].map((flipped, i) =>
      flipped ? swapped(emit, inputs[i], y.inputs[i].rank, y.inputs[i].rank - 2) : inputs[i],
    );
    const product = emit.op("MatMul", factors);
    return scale === 1 ? product : emit.op("Mul", [product, emit.scalar(Float32Array.of(scale))]);
  },
  softmax: (emit, inputs) => emit.op("Softmax", inputs),
  logSoftmax: (emit, inputs) => emit.op("LogSoftmax", inputs),

  conv: (emit, inputs, op, y) => {
    const after = paddingAfter(op, y.inputs[0].shape, y.inputs[1].shape, y.shape);
    return emit.op("Conv", inputs, {
      strides: op.stride,
      dilations: op.dilation,
      pads: [...op.before, ...atLeastZero(after)],
    });
  },
  convTranspose: (emit, inputs, op, y) => {
    const after = paddingAfter(op, y.shape, y.inputs[1].shape, y.inputs[0].shape);
    const pads = [...op.before, ...atLeastZero(after)];
    const unread = atLeastZero(after.map((length) => -length));
    const result = emit.op("ConvTranspose", inputs, { strides: op.stride, dilations: op.dilation, pads });
    return unread.some(Boolean)
      ? emit.op("Pad", [result, emit.list([...y.shape.map(() => 0), 0, 0, ...unread])])
      : result;
  },
  // With batch and channels swapped, the output's gradient is the kernel, and stride and dilation trade places.
  convWeights: (emit, inputs, op, y) => {
    const after = paddingAfter(op, y.inputs[0].shape, y.shape, y.inputs[1].shape);
    const factors = inputs.map((x) => swapped(emit, x, y.rank, 0));
    const taps = emit.op("Conv", factors, {
      strides: op.dilation,
      dilations: op.stride,
      pads: [...op.before, ...atLeastZero(after)],
    });
    return emit.op("Slice", [swapped(emit, taps, y.rank, 0), emit.list(y.shape.map(() => 0)), emit.list(y.shape)]);
  },

  // Two optional inputs that we leave out come before a quantized product's bias.
  native: (emit, inputs, op) =>
    emit.op(
      op.type,
      op.type === "MatMulNBits" && inputs.length > 3 ? inputs.toSpliced(3, 0, "", "") : inputs,
      op.attributes,
      op,
    ),
  pick: (_, [x], { output }) => (output > 0 ? `${x}.${output}` : x),
};

/** The operator that copies a value, and its inputs. WebGPU has no Identity for booleans. */
export const copyOf = (name: string, dtype: DType): [string, string[]] =>
  dtype === "bool" ? ["And", [name, name]] : ["Identity", [name]];

/** Writes the operators that compute `y` from the named inputs. */
export function spell<K extends OpKind>(emit: Emitter, inputs: readonly string[], op: Op<K>, y: Tensor): string {
  const spelling: Spelling<K> | undefined = SPELLINGS[op.kind];
  if (!spelling) throw new Error(`${op.kind} must be lowered before it is written`);
  return spelling(emit, inputs, op, y);
}

import { gradients } from "../gradients/backward.js";
import { type Shape, sizeOf } from "../graph/shape.js";
import type { Tensor } from "../graph/tensor.js";
import { randomKey } from "../key.js";
import {
  gelu,
  leakyRelu,
  logSoftmax,
  normalize,
  relu,
  sigmoid,
  silu,
  softmax,
  softplus,
  tanh,
} from "../ops/activations.js";
import { attention } from "../ops/attention.js";
import { type ConvOptions, conv, convTranspose } from "../ops/convolution.js";
import { scalar, tensor } from "../ops/create.js";
import { unary, where } from "../ops/elementwise.js";
import { oneHot, scatterAdd } from "../ops/indexing.js";
import { concat } from "../ops/layout.js";
import { linear } from "../ops/matmul.js";
import { topK } from "../ops/reduce.js";

/** Every input is fed, so that nothing is folded away before it reaches the executor. */
export interface OpCase {
  readonly name: string;
  readonly inputs: readonly Tensor[];
  run(...inputs: Tensor[]): Tensor[];
}

/** Uniform in (−2, 2). */
function random(shape: Shape, seed = 0): Tensor {
  const uniforms = randomKey(seed)
    .fold(shape.join())
    .random()
    .fill(new Float32Array(sizeOf(shape)));
  return tensor(
    uniforms.map((u) => 4 * u - 2),
    shape,
  );
}

const ints = (values: readonly number[], shape?: Shape): Tensor => tensor(Int32Array.from(values), shape);
const bools = (values: readonly number[], shape?: Shape): Tensor => tensor(Uint8Array.from(values), shape);

const values = (name: string, inputs: readonly Tensor[], run: OpCase["run"]): OpCase => ({ name, inputs, run });

/** The results, and the gradients of a random weighting of each. */
function withGradients(name: string, inputs: readonly Tensor[], run: OpCase["run"]): OpCase {
  return values(name, inputs, (...xs) => {
    const sources = xs.filter(({ dtype }) => dtype === "float32");
    return run(...xs).flatMap((y) => [y, ...gradients(y, sources, random(y.shape, 9))]);
  });
}

function elementwiseCases(): OpCase[] {
  const x = random([3, 5]);
  const pair = [random([2, 3, 4]), random([3, 1], 1)];
  const edges = tensor([-2.5, -1.5, -0.5, 0, 0.5, 1.5, 2.5, 0.49, -3.7, 1e7 + 1]);
  return [
    withGradients("abs, neg, sqrt, log, exp", [x], (t) => [t.abs().sqrt(), t.abs().log(), t.neg().exp()]),
    withGradients("powers", [x], (t) => [t.reciprocal(), t.pow(3), t.pow(4), t.pow(5), t.abs().pow(1.5)]),
    withGradients("sin, cos", [x], (t) => [t.sin(), t.cos(), t.mul(100).sin()]),
    withGradients("tanh, sigmoid, softplus, erf", [x], (t) => [tanh(t), sigmoid(t), softplus(t), unary("erf", t)]),
    withGradients("relu, gelu, silu", [x], (t) => [relu(t), leakyRelu(t, 0.2), gelu(t), silu(t)]),
    values("saturation", [tensor([-200, -30, 30, 200])], (t) => [
      tanh(t),
      sigmoid(t),
      softplus(t),
      softmax(t),
      logSoftmax(t),
    ]),
    values("sign, floor, round", [edges], (t) => [t.sign(), t.floor().cast("int32"), t.round().cast("int32")]),
    values("finiteness", [tensor([1, Number.NaN, -Infinity, Infinity, 3e38])], (t) => [t.isFinite()]),
    withGradients("arithmetic", pair, (a, b) => [a.add(b), a.sub(b), a.mul(b), a.div(b)]),
    withGradients("maximum, minimum, where", pair, (a, b) => [a.maximum(b), a.minimum(b), where(a.gt(b), a, b)]),
    values("comparisons", [tensor([1, 2, 3]), tensor([2, 1], [2, 1])], (a, b) => [a.eq(b), a.lt(b), a.le(b)]),
  ];
}

function discreteCases(): OpCase[] {
  const numbers = [ints([-7, -1, 0, 3, 8, 20_000_001], [2, 3]), ints([3, -2, 5])];
  const truths = [bools([0, 1, 1, 1, 0, 0], [2, 3]), bools([1, 0, 1]), ints([2, 0])];
  return [
    values("integer arithmetic", numbers, (a, b) => [a.add(b), a.sub(b), a.mul(b), a.div(b), a.mod(b)]),
    values("integer signs", numbers, (a, b) => [a.neg(), a.abs(), a.sign(), a.maximum(b), a.minimum(b)]),
    values("integer comparisons", numbers, (a, b) => [a.eq(b), a.lt(b), a.le(b), where(a.lt(b), a, b)]),
    values("integer reductions", [ints([4, -1, 0, 3, 8, 8], [2, 3])], (a) => [
      a.sum(1),
      a.max(0),
      a.cumsum(1),
      a.argmax(1),
      topK(a, 1).indices,
    ]),
    values("integer layout", [numbers[0], ints([1, 1])], (a, at) => [
      concat([a, a], 1).transpose([1, 0]).slice(0, 1).pad(1, 1, 2),
      a.take(at).broadcastTo([2, 2, 3]),
      a.takeAlong(at.reshape([2, 1]), 1),
    ]),
    values("logic", truths.slice(0, 2), (a, b) => [a.and(b), a.or(b), a.not(), a.eq(b)]),
    values("boolean layout", truths, (a, b, at) => [
      concat([a, a], 1).transpose([1, 0]).slice(0, 1).pad(1, 1, 2),
      a.take(at, 1),
      a.takeAlong(at.reshape([2, 1]), 1),
      b.broadcastTo([3, 3]),
    ]),
    values("casts", [tensor([-1.7, 0, 0.4, 2.9]), ints([0, -3]), bools([1, 0])], (...xs) =>
      xs.flatMap((x) => [x.cast("float32"), x.cast("int32"), x.cast("bool")]),
    ),
  ];
}

function axisCases(): OpCase[] {
  const x = random([2, 3, 4]);
  const along = ints([2, 0, 2, 1, 1, 1, 0, 0, 0, 2, 1, 0, 2, 2, 2, 2], [2, 2, 4]);
  return [
    withGradients("reshape, transpose, broadcast", [x, random([2, 1, 3, 2, 2, 2, 3])], (t, many) => [
      t.transpose([2, 0, 1]).reshape([4, 1, 6]).broadcastTo([4, 2, 6]),
      many.transpose([6, 0, 5, 1, 4, 3, 2]),
    ]),
    withGradients("slice, pad, concat, flip", [x], (t) => [
      concat([t.slice(1, 1).pad(1, 2, 1), t.flip(1)], 1),
      concat(
        Array.from({ length: 40 }, (_, i) => t.add(i)),
        2,
      ),
    ]),
    withGradients("take, scatterAdd", [x, ints([2, 0, 2, 2], [2, 2])], (t, at) => [
      t.take(at, 1),
      scatterAdd(t.take(at, 2), at, 5, 2),
      oneHot(at, 3),
    ]),
    withGradients("takeAlong", [x, along], (t, at) => [t.takeAlong(at, 1)]),
    withGradients("overwrite", [x, random([2, 2, 4]), scalar(1, "int32")], (t, part, start) => [
      t.overwrite(1, start, part),
    ]),
    withGradients("sum, max", [x], (t) => [t.sum([0, 2]), t.mean(), t.max(1), t.min(-1)]),
    withGradients("long sums", [random([3000, 3])], (t) => [t.sum(0), t.max(0), softmax(t, 0)]),
    withGradients("cumsum", [x], (t) => [t.cumsum(1)]),
    withGradients("topK", [random([2, 300])], (t) => [topK(t, 5).values]),
    values("argmax and ties", [tensor([1, 3, 3, 0, 2, 2, 1, 2], [2, 4])], (t) => [
      t.argmax(1),
      t.argmin(0),
      topK(t, 4).indices,
    ]),
    withGradients("softmax, logSoftmax", [x], (t) => [softmax(t), logSoftmax(t, 1)]),
    withGradients("normalize", [x], (t) => [normalize(t, -1, 1e-5), normalize(t, [0, 2], 1e-5)]),
  ];
}

function productCases(): OpCase[] {
  const qkv = [1, 2, 3].map((seed) => random([2, 6, 4], seed));
  const blocks = {
    size: 3,
    allowed: [
      [true, false],
      [true, true],
    ],
  };
  return [
    withGradients("linear", [random([2, 5, 7]), random([3, 7]), random([3])], (x, w, b) => [linear(x, w, b)]),
    withGradients("matmul", [random([2, 1, 4, 3]), random([3, 5, 4])], (a, b) => [
      a.matmul(b, { transposeA: true, transposeB: true }),
    ]),
    withGradients("attention", qkv, (q, k, v) => [attention(q, k, v, { causal: true })]),
    withGradients("sparse attention", [...qkv, scalar(4, "int32")], (q, k, v, position) => [
      attention(q, k, v, { blocks }),
      attention(q.slice(1, 4), k, v, { blocks, causal: true, position }),
    ]),
  ];
}

function convolutionCases(): OpCase[] {
  const layers: readonly [string, Shape, Shape, ConvOptions][] = [
    ["1-D", [9], [3], { stride: 2, padding: 1 }],
    ["2-D", [6, 7], [3, 3], { padding: 1 }],
    [
      "2-D strided",
      [7, 8],
      [4, 3],
      {
        stride: [2, 3],
        padding: [
          [2, 0],
          [0, 1],
        ],
      },
    ],
    ["2-D dilated", [7, 8], [2, 3], { stride: [2, 1], dilation: 2, padding: 1 }],
    ["3-D", [4, 5, 4], [3, 2, 3], { stride: [2, 1, 2], padding: [[2, 0], 1, 1] }],
  ];
  const secondOrder = (x: Tensor, w: Tensor): Tensor[] =>
    gradients(tanh(conv(x, w, { stride: 2 }).mul(0.1)).sum(), [x, w]);
  return [
    ...layers.flatMap(([name, area, kernel, options]) => [
      withGradients(`conv ${name}`, [random([2, 3, ...area]), random([4, 3, ...kernel])], (x, w) => [
        conv(x, w, options),
      ]),
      withGradients(`convTranspose ${name}`, [random([2, 4, ...area]), random([4, 3, ...kernel])], (x, w) => [
        convTranspose(x, w, options),
      ]),
    ]),
    withGradients("gradients of gradients", [random([2, 2, 5, 6]), random([3, 2, 2, 2])], secondOrder),
  ];
}

/** Each op of the engine at each of its types, with its gradient. */
export const opCases = (): OpCase[] => [
  ...elementwiseCases(),
  ...discreteCases(),
  ...axisCases(),
  ...productCases(),
  ...convolutionCases(),
];

import type { ArithmeticName, Op, OpKind, UnaryName } from "../graph/op.js";
import { inverseOrder, range } from "../graph/shape.js";
import type { Tensor } from "../graph/tensor.js";
import { inverseDeviation, sigmoid } from "../ops/activations.js";
import { attentionWeights } from "../ops/attention.js";
import { convNode } from "../ops/convolution.js";
import { full } from "../ops/create.js";
import { arithmetic, unary, where } from "../ops/elementwise.js";
import { scatterAdd, scatterAlong, sliceAt } from "../ops/indexing.js";
import { matmul } from "../ops/matmul.js";
import { cumsum } from "../ops/reduce.js";

/**
 * The gradient of each input, from the gradient `g` of the output `y`. It may keep the broadcast shape: the backward
 * walk sums it down. Rules are ordinary ops, so they can be differentiated again, and unused results cost nothing.
 */
type Gradients = readonly (Tensor | undefined)[];
type Rule<K extends OpKind> = (g: Tensor, inputs: readonly Tensor[], y: Tensor, op: Op<K>) => Gradients;

const keep = { keepDims: true };
const oneMinus = (x: Tensor): Tensor => arithmetic("sub", 1, x);
const asFloat = (x: Tensor): Tensor => x.cast("float32");

/** Functions that are flat almost everywhere have no entry. */
const UNARY: { [N in UnaryName]?: (g: Tensor, x: Tensor, y: Tensor) => Tensor } = {
  neg: (g) => g.neg(),
  abs: (g, x) => g.mul(x.sign()),
  exp: (g, _, y) => g.mul(y),
  log: (g, x) => g.div(x),
  sqrt: (g, _, y) => g.div(y.mul(2)),
  reciprocal: (g, _, y) => g.mul(y.square().neg()),
  sin: (g, x) => g.mul(x.cos()),
  cos: (g, x) => g.mul(x.sin().neg()),
  tanh: (g, _, y) => g.mul(oneMinus(y.square())),
  erf: (g, x) => g.mul(x.square().neg().exp()).mul(2 / Math.sqrt(Math.PI)),
  sigmoid: (g, _, y) => g.mul(y.mul(oneMinus(y))),
  softplus: (g, x) => g.mul(sigmoid(x)),
  relu: (g, _, y) => g.mul(unary("step", y)),
  sumOverRanks: (g) => unary("sumOverRanks", g),
};

const ARITHMETIC: { [N in ArithmeticName]: (g: Tensor, a: Tensor, b: Tensor, y: Tensor) => Gradients } = {
  add: (g) => [g, g],
  sub: (g) => [g, g.neg()],
  mul: (g, a, b) => [g.mul(b), g.mul(a)],
  div: (g, _, b, y) => [g.div(b), g.div(b).mul(y).neg()],
  mod: () => [],
  maximum: (g, a, b) => [g.mul(asFloat(a.ge(b))), g.mul(asFloat(a.lt(b)))],
  minimum: (g, a, b) => [g.mul(asFloat(a.le(b))), g.mul(asFloat(a.gt(b)))],
};

const RULES: { [K in OpKind]?: Rule<K> } = {
  unary: (g, [x], y, { name }) => [UNARY[name]?.(g, x, y)],
  arithmetic: (g, [a, b], y, { name }) => ARITHMETIC[name](g, a, b, y),
  power: (g, [x], _, { exponent }) => [exponent === 0 ? undefined : g.mul(exponent).mul(x.pow(exponent - 1))],
  where: (g, [condition]) => [undefined, where(condition, g, 0), where(condition, 0, g)],

  reshape: (g, [x]) => [g.reshape(x.shape)],
  transpose: (g, _, __, { order }) => [g.transpose(inverseOrder(order))],
  broadcast: (g) => [g],
  slice: (g, [x], y, { axis, start }) => [g.pad(axis, start, x.shape[axis] - start - y.shape[axis])],
  pad: (g, [x], _, { axis, before }) => [g.slice(axis, before, before + x.shape[axis])],
  concat: (g, parts, _, { axis }) => {
    const lengths = parts.map((part) => part.shape[axis]);
    return g.split(lengths, axis);
  },

  take: (g, [x, indices], _, { axis }) => [scatterAdd(g, indices, x.shape[axis], axis)],
  scatter: (g, [, indices], _, { axis }) => [g.take(indices, axis)],
  takeAlong: (g, [x, indices], _, { axis }) => [scatterAlong(g, indices, x.shape[axis], axis)],
  scatterAlong: (g, [, indices], _, { axis }) => [g.takeAlong(indices, axis)],
  overwrite: (g, [, part, start], _, { axis }) => [
    g.overwrite(axis, start, full(part.shape, 0)),
    sliceAt(g, axis, start, part.shape[axis]),
  ],

  sum: (g, [x]) => [g.broadcastTo(x.shape)],
  max: (g, [x], y, { axes }) => {
    const winners = asFloat(x.eq(y));
    return [winners.mul(g.div(winners.sum(axes, keep)))];
  },
  cumsum: (g, _, __, { axis, reverse }) => [cumsum(g, axis, !reverse)],

  matmul: (g, [a, b], _, { transposeA, transposeB, scale, rough }) => [
    transposeA
      ? matmul(b, g, { transposeA: transposeB, transposeB: true, scale, rough })
      : matmul(g, b, { transposeB: !transposeB, scale, rough }),
    transposeB
      ? matmul(g, a, { transposeA: true, transposeB: transposeA, scale, rough })
      : matmul(a, g, { transposeA: !transposeA, scale, rough }),
  ],
  softmax: (g, _, y) => [g.sub(g.mul(y).sum(-1, keep)).mul(y)],
  logSoftmax: (g, _, y) => [g.sub(y.exp().mul(g.sum(-1, keep)))],

  gelu: (g, [x]) => {
    // 2·(Φ + x·φ), with the constant factors placed so that each costs no pass of its own.
    const lower = x.mul(-Math.sqrt(2 / Math.PI));
    const bell = lower
      .mul(x)
      .mul(Math.sqrt(Math.PI / 8))
      .exp();
    const twice = unary("erf", x.mul(Math.SQRT1_2)).sub(lower.mul(bell)).add(1);
    return [g.mul(0.5).mul(twice)];
  },
  swish: (g, [x], y, { slope }) => {
    const gate = sigmoid(x.mul(slope));
    return [g.mul(gate.add(y.mul(oneMinus(gate).mul(slope))))];
  },
  normalize: (g, [x], y, { axes, epsilon }) => {
    const centred = g.sub(g.mean(axes, keep)).sub(y.mul(g.mul(y).mean(axes, keep)));
    return [centred.mul(inverseDeviation(x, axes, epsilon))];
  },
  inverseDeviation: (g, [x], y, { axes }) => [x.sub(x.mean(axes, keep)).mul(g.mul(y.pow(3)).mul(-y.size / x.size))],
  attention: (g, [q, k, v, bias, kept], y, { scale }) => {
    const weights = attentionWeights(q, k, bias, scale);
    // The softmax's Σ weights·gradient equals Σ y·g, which is far smaller than the weights (Dao et al., 2022).
    const scores = matmul(g, v, { transposeB: true, rough: true }).mul(kept).sub(g.mul(y).sum(-1, keep)).mul(weights);
    return [
      matmul(scores, k, { scale, rough: true }),
      matmul(scores, q, { transposeA: true, scale, rough: true }),
      matmul(weights.mul(kept), g, { transposeA: true, rough: true }),
    ];
  },

  conv: (g, [x, w], _, op) => [
    convNode("convTranspose", g, w, op, x.shape),
    convNode("convWeights", x, g, op, w.shape),
  ],
  convTranspose: (g, [x, w], _, op) => [
    convNode("conv", g, w, op, x.shape),
    convNode("convWeights", g, x, op, w.shape),
  ],
  convWeights: (g, [x, y], _, op) => [
    convNode("convTranspose", y, g, op, x.shape),
    convNode("conv", x, g, op, y.shape),
  ],
};

function apply<K extends OpKind>(op: Op<K>, g: Tensor, y: Tensor): Gradients {
  const rule: Rule<K> | undefined = RULES[op.kind];
  if (!rule) throw new Error(`${op.kind} has no gradient`);
  return rule(g, y.inputs, y, op);
}

/** The gradients of the inputs of `y`, each in its input's shape. */
export function inputGradients(y: Tensor, g: Tensor): Gradients {
  return apply(y.op, g, y).map((gradient, i) => {
    if (!gradient) return undefined;
    const { shape } = y.inputs[i];
    const added = gradient.rank - shape.length;
    const spread = range(gradient.rank).filter((axis) => gradient.shape[axis] !== (shape[axis - added] ?? 1));
    return spread.length > 0 || added > 0 ? gradient.sum(spread, keep).reshape(shape) : gradient;
  });
}

import { inverseDeviation, sigmoid } from "../ops/activations.js";
import { attentionWeights } from "../ops/attention.js";
import { arange } from "../ops/create.js";
import { unary, where } from "../ops/elementwise.js";
import { matmul } from "../ops/matmul.js";
import { byKind, type Rule } from "./rewrite.js";

const keep = { keepDims: true };

/** Spells out the nodes that have no standard operator of their own. */
export const expand: Rule = byKind({
  stopGradient: (_, __, [x]) => x,
  unary: (_, { name }, [x]) => (name === "step" ? x.gt(0).cast("float32") : undefined),
  gelu: (_, __, [x]) => x.mul(unary("erf", x.mul(Math.SQRT1_2)).add(1)).mul(0.5),
  swish: (_, { slope }, [x]) => x.mul(sigmoid(x.mul(slope))),
  normalize: (_, { axes, epsilon }, [x]) => x.sub(x.mean(axes, keep)).mul(inverseDeviation(x, axes, epsilon)),
  inverseDeviation: (_, { axes, epsilon }, [x]) =>
    x.sub(x.mean(axes, keep)).square().mean(axes, keep).add(epsilon).sqrt().reciprocal(),
  attention: (_, { scale }, [q, k, v, bias, kept]) =>
    matmul(attentionWeights(q, k, bias, scale).mul(kept), v, { rough: true }),
  overwrite: (_, { axis }, [whole, part, start]) => {
    const length = part.shape[axis];
    const offset = arange(whole.shape[axis]).sub(start);
    const inside = offset.ge(0).and(offset.lt(length));
    const spread = length === 1 ? part : part.take(offset.clamp(0, length - 1), axis);
    return where(inside.reshape(whole.shape.map((n, i) => (i === axis ? n : 1))), spread, whole);
  },
});

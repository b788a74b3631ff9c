import { type Shape, sizeOf } from "../../graph/shape.js";
import { node, type Tensor } from "../../graph/tensor.js";
import { full } from "../../ops/create.js";
import { byKind, type Rule } from "../rewrite.js";
import { native, RUNTIME_DOMAIN } from "./native.js";

/** The runtime's layer norm, which also gives the mean and the inverse deviation, if `axes` are the last ones. */
function layerNorm(x: Tensor, axes: Shape, epsilon: number): Tensor | undefined {
  const [axis] = axes;
  if (axis + axes.length !== x.rank || sizeOf(x.shape.slice(axis)) < 2) return undefined;
  const attributes = { axis, epsilon: { float: epsilon } };
  return native({ type: "LayerNormalization", attributes, outputs: 3 }, [x, full(x.shape.slice(axis), 1)]);
}

/** Single operators of the CPU runtime for what would otherwise take several passes over memory. */
export const cpuKernels: Rule = byKind({
  unary: (_, { name }, [x]) => {
    // clamp(x·huge, 0, 1) is the step for every normal float, and unlike a comparison it runs on all threads.
    const attributes = { alpha: { float: 1e38 }, beta: { float: 0 } };
    return name === "step" ? native({ type: "HardSigmoid", attributes }, [x]) : undefined;
  },
  gelu: (_, __, [x]) => native({ type: "Gelu", domain: RUNTIME_DOMAIN }, [x]),
  swish: (_, { slope }, [x]) =>
    native({ type: "QuickGelu", domain: RUNTIME_DOMAIN, attributes: { alpha: { float: slope } } }, [x]),
  normalize: (_, { axes, epsilon }, [x]) => layerNorm(x, axes, epsilon),
  inverseDeviation: (y, { axes, epsilon }, [x]) => {
    const norm = layerNorm(x, axes, epsilon);
    return norm && node({ kind: "pick", output: 2 }, [norm], y.shape);
  },
});

import type { Tensor } from "../graph/tensor.js";
import { readCachesInPlace } from "./caches.js";
import { cpuKernels } from "./cpu/kernels.js";
import { expand } from "./expand.js";
import { keepLayout } from "./layout.js";
import { recompute } from "./recompute.js";
import { rewrite } from "./rewrite.js";
import { simplify } from "./simplify.js";

/**
 * What a graph is lowered for. "standard" uses only standard ONNX operators; "plain" does too, and skips every
 * optimisation, as the reference that the others are tested against.
 */
export type Target = "cpu" | "standard" | "plain";
export type Precision = "float32" | "int8";

export interface Lowering {
  readonly target: Target;
  readonly precision?: Precision;
  readonly recompute?: boolean;
}

/** Turns a traced graph into an equal one that the target's writer can spell. */
export function lower(traced: readonly Tensor[], options: Lowering): readonly Tensor[] {
  if (options.target === "plain") return rewrite(traced, [expand], { share: false });
  const simple = rewrite(traced, [simplify]);
  const kernels = options.target === "cpu" ? [cpuKernels] : [];
  // Overwrites are spelled out only once the products that read them have been split.
  const unlessOverwrite = (x: Tensor): Tensor | undefined => (x.op.kind === "overwrite" ? undefined : expand(x));
  const split = rewrite(simple, [simplify, keepLayout, readCachesInPlace, ...kernels, unlessOverwrite]);
  const lowered = rewrite(split, [simplify, expand]);
  return options.recompute ? recompute(lowered) : lowered;
}

import type { Tensor } from "../graph/tensor.js";
import { readCachesInPlace } from "./caches.js";
import { lowerConvolutions } from "./convolution/lower.js";
import { keepRowsFlat } from "./cpu/flat-rows.js";
import { fuseForCpu } from "./cpu/fusion.js";
import { quantizeLinearLayers } from "./cpu/int8.js";
import { cpuKernels } from "./cpu/kernels.js";
import { joinMoves } from "./cpu/moves.js";
import { scaleSingleRows, splitLongSums } from "./cpu/products.js";
import { longRows } from "./cpu/reductions.js";
import { expand } from "./expand.js";
import { cutAfterTransposing, denseKernels, planarConvolutions, weightsByPatches } from "./gpu/convolution.js";
import { cudaKernels } from "./gpu/cuda.js";
import { webGpuKernels } from "./gpu/webgpu.js";
import { keepLayout } from "./layout.js";
import { recompute } from "./recompute.js";
import { type Rule, rewrite } from "./rewrite.js";
import { simplify } from "./simplify.js";

/**
 * What a graph is lowered for. "standard" uses only standard ONNX operators; "plain" does too, and skips every
 * optimisation, as the reference that the others are tested against. "planar" is "standard" with no convolutions but
 * plain ones in two dimensions, for libraries that have no others.
 */
export type Target = "cpu" | "cuda" | "webgpu" | "planar" | "standard" | "plain";
export type Precision = "float32" | "int8";

export interface Lowering {
  readonly target: Target;
  readonly precision?: Precision;
  readonly recompute?: boolean;
}

/** Where variables stay on a device, an updated cache is built there in any case, and the library picks layouts. */
const DEVICE_RULES: { readonly [T in Target]?: () => readonly Rule[] } = {
  cuda: () => [weightsByPatches, cutAfterTransposing, cpuKernels, cudaKernels],
  webgpu: () => [weightsByPatches, planarConvolutions, cutAfterTransposing, webGpuKernels],
  planar: () => [weightsByPatches, planarConvolutions, denseKernels, cutAfterTransposing],
};

function lowerOnHost(traced: readonly Tensor[], options: Lowering): readonly Tensor[] {
  const cpu = options.target === "cpu";
  // Overwrites are spelled out only once the products that read them have been split.
  const unlessOverwrite: Rule = (x) => (x.op.kind === "overwrite" ? undefined : expand(x));
  const kernels = cpu ? [lowerConvolutions, cpuKernels] : [];
  const laidOut = rewrite(traced, [simplify, keepLayout, readCachesInPlace, ...kernels, unlessOverwrite]);
  const products = options.precision === "int8" ? [quantizeLinearLayers, splitLongSums] : [splitLongSums];
  const spelled = rewrite(laidOut, [
    simplify,
    expand,
    ...(cpu ? [longRows, joinMoves, scaleSingleRows, ...products] : []),
  ]);
  return cpu ? fuseForCpu(spelled) : spelled;
}

/** Turns a traced graph into an equal one that the target's writer can spell. */
export function lower(traced: readonly Tensor[], options: Lowering): readonly Tensor[] {
  if (options.target === "plain") return rewrite(traced, [expand], { share: false });
  const simple = rewrite(traced, options.target === "cpu" ? [simplify, keepRowsFlat] : [simplify]);
  const rules = DEVICE_RULES[options.target]?.();
  const lowered = rules ? rewrite(simple, [simplify, ...rules, expand]) : lowerOnHost(simple, options);
  return options.recompute ? recompute(lowered) : lowered;
}

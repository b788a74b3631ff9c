// Convolutions in the forms that GPU libraries have, or are fast at.
import type { Window } from "../../graph/op.js";
import { range, type Shape, sameShape, sizeOf } from "../../graph/shape.js";
import type { Tensor } from "../../graph/tensor.js";
import { type ConvKind, convNode } from "../../ops/convolution.js";
import { concat, moveAxis } from "../../ops/layout.js";
import { matmul } from "../../ops/matmul.js";
import { type LinearMap, OUTSIDE, selectRows } from "../convolution/rows.js";
import { byKind, type Rule } from "../rewrite.js";

/** Patches are gathered this many values at a time, which is half of the smallest limit on a WebGPU binding. */
const MOST_PATCH_VALUES = 1 << 24;

/** [taps, outputs]: the input position that each tap of each output reads, over the first spatial axes. */
function positionsRead({ stride, dilation, before }: Window, input: Shape, kernel: Shape, output: Shape): Int32Array {
  const outputs = sizeOf(output);
  return new Int32Array(sizeOf(kernel) * outputs).map((_, entry) => {
    let [tap, at, position, step] = [Math.floor(entry / outputs), entry % outputs, 0, 1];
    for (let axis = input.length - 1; axis >= 0; axis--) {
      const index = (at % output[axis]) * stride[axis] + (tap % kernel[axis]) * dilation[axis] - before[axis];
      if (index < 0 || index >= input[axis]) return OUTSIDE;
      position += index * step;
      [tap, at, step] = [Math.floor(tap / kernel[axis]), Math.floor(at / output[axis]), step * input[axis]];
    }
    return position;
  });
}

/** The runtime has no operator for a kernel's gradient, and a convolution by a whole feature map is very slow. */
export const weightsByPatches: Rule = byKind({
  convWeights: (w, op, [x, y]) => {
    const [filters, channels, ...kernel] = w.shape;
    const [input, output] = [x.shape.slice(2), y.shape.slice(2)];
    const [table, outputs] = [positionsRead(op, input, kernel, output), sizeOf(output)];
    const byPosition = (z: Tensor): Tensor => z.reshape([z.shape[0] * z.shape[1], -1]).transpose([1, 0]); // [P, B·C]
    const [rows, gradient] = [byPosition(x), byPosition(y).reshape([-1, filters]).transpose([1, 0])];
    const taps = Math.max(1, Math.floor(MOST_PATCH_VALUES / (gradient.shape[1] * channels)));
    const parts = range(Math.ceil(sizeOf(kernel) / taps)).map((part) => {
      const some = table.slice(part * taps * outputs, (part + 1) * taps * outputs);
      const patches = selectRows(some, sizeOf(input))
        .apply(rows)
        .reshape([some.length / outputs, -1, channels]);
      return matmul(gradient, patches, { rough: true }); // [taps, filters, channels]
    });
    return moveAxis(concat(parts, 0), 0, -1).reshape(w.shape);
  },
});

/** cuDNN pads both ends alike, so a transposed convolution is computed whole and then cut. */
export const cutAfterTransposing: Rule = byKind({
  convTranspose: (x, op, [y, w]) => {
    const lengths = op.stride.map((step, i) => (y.shape[2 + i] - 1) * step + (w.shape[2 + i] - 1) * op.dilation[i] + 1);
    const shape = [...x.shape.slice(0, 2), ...lengths];
    if (sameShape(shape, x.shape) && !op.before.some(Boolean)) return undefined;
    const whole = convNode("convTranspose", y, w, { ...op, before: op.before.map(() => 0) }, shape);
    return op.before.reduce((cut, start, i) => {
      const end = start + x.shape[2 + i];
      return cut.pad(2 + i, 0, Math.max(0, end - lengths[i])).slice(2 + i, start, end);
    }, whole);
  },
});

/** [B, C, T, H, W] -> [T'·B, C·taps, H, W]: the frames under the kernel at each output frame, as more channels. */
function framesAsChannels(window: Window, input: Shape, taps: number, outputs: number): LinearMap {
  const [batch, channels, frames, ...plane] = input;
  const rows = selectRows(positionsRead(window, [frames], [taps], [outputs]), frames);
  return {
    apply: (x) =>
      moveAxis(rows.apply(moveAxis(x, 2, 0)).reshape([taps, outputs * batch * channels, -1]), 0, 1).reshape([
        outputs * batch,
        channels * taps,
        ...plane,
      ]),
    transposed: (y) =>
      moveAxis(
        rows
          .transposed(moveAxis(y.reshape([outputs * batch * channels, taps, -1]), 1, 0))
          .reshape([frames, batch, channels, ...plane]),
        0,
        2,
      ),
  };
}

function inTwoDimensions(
  kind: ConvKind,
  result: Tensor,
  window: Window,
  [x, w]: readonly Tensor[],
): Tensor | undefined {
  if (result.rank === 3) {
    const tall = (shape: Shape): Shape => shape.toSpliced(2, 0, 1);
    const { stride, dilation, before } = window;
    const plane = { stride: [1, ...stride], dilation: [1, ...dilation], before: [0, ...before] };
    return convNode(kind, x.reshape(tall(x.shape)), w.reshape(tall(w.shape)), plane, tall(result.shape)).reshape(
      result.shape,
    );
  }
  if (result.rank !== 5) return undefined;
  const [input, [batch, filters, outputs, ...area]] =
    kind === "conv" ? [x.shape, result.shape] : [result.shape, x.shape];
  const plane = { stride: window.stride.slice(1), dilation: window.dilation.slice(1), before: window.before.slice(1) };
  const frames = framesAsChannels(window, input, w.shape[2], outputs);
  const kernel = w.reshape([filters, -1, ...w.shape.slice(3)]);
  const flat = [outputs * batch, filters, ...area];
  if (kind === "conv") {
    return moveAxis(
      convNode(kind, frames.apply(x), kernel, plane, flat).reshape([outputs, batch, filters, ...area]),
      0,
      2,
    );
  }
  const shape = [outputs * batch, kernel.shape[1], ...input.slice(3)];
  return frames.transposed(convNode(kind, moveAxis(x, 2, 0).reshape(flat), kernel, plane, shape));
}

/** Convolutions in one and in three dimensions, by those in two. */
export const planarConvolutions: Rule = byKind({
  conv: (y, op, inputs) => inTwoDimensions("conv", y, op, inputs),
  convTranspose: (x, op, inputs) => inTwoDimensions("convTranspose", x, op, inputs),
});

function withDenseKernel(
  kind: ConvKind,
  result: Tensor,
  window: Window,
  [x, w]: readonly Tensor[],
): Tensor | undefined {
  if (window.dilation.every((step) => step === 1)) return undefined;
  const dense = window.dilation.reduce((kernel, step, i) => {
    const [axis, taps] = [2 + i, kernel.shape[2 + i]];
    const spaced = kernel.reshape([sizeOf(kernel.shape.slice(0, axis + 1)), 1, -1]).pad(1, 0, step - 1);
    return spaced.reshape(kernel.shape.with(axis, taps * step)).slice(axis, 0, (taps - 1) * step + 1);
  }, w);
  return convNode(kind, x, dense, { ...window, dilation: window.dilation.map(() => 1) }, result.shape);
}

/** A dilated kernel as a larger one, with zeros between its taps. */
export const denseKernels: Rule = byKind({
  conv: (y, op, inputs) => withDenseKernel("conv", y, op, inputs),
  convTranspose: (x, op, inputs) => withDenseKernel("convTranspose", x, op, inputs),
});

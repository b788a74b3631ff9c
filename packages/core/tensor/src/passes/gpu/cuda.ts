import { full } from "../../ops/create.js";
import { concat } from "../../ops/layout.js";
import { byKind, type Rule } from "../rewrite.js";
import { through } from "./types.js";

/** The two operators that the runtime's CUDA provider lacks for integers. */
export const cudaKernels: Rule = byKind({
  pad: (y, { axis, before }, [x]) => {
    if (y.dtype !== "int32") return undefined;
    const zeros = (length: number) => full(x.shape.with(axis, length), 0, "int32");
    const parts = [zeros(before), x, zeros(y.shape[axis] - x.shape[axis] - before)];
    return concat(
      parts.filter((part) => part.shape[axis] > 0),
      axis,
    );
  },
  argmax: (y, _, [x]) => (x.dtype === "float32" ? undefined : through("float32", y)),
});

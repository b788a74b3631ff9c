import { ancestors, bytesOf, type Tensor } from "../graph/tensor.js";
import { inLayer } from "../graph/trace.js";
import { tensor } from "../ops/create.js";
import { withInputs } from "../passes/rewrite.js";
import { type Executor, onHost } from "./executor.js";

/** A constant may grow this much by folding, as Winograd's kernels do. Beyond it, computing it each time is cheaper. */
const MOST_GROWTH = 16;
const ALWAYS_FOLDED_BYTES = 1 << 16;

/** Computes once whatever depends on constants alone: rearranged kernels, folded batch norms, masks. */
export async function foldConstants(roots: readonly Tensor[], executor: Executor): Promise<readonly Tensor[]> {
  const order = ancestors(roots);
  const sourceBytes = new Map<Tensor, number>();
  for (const y of order) {
    if (y.op.kind === "constant") sourceBytes.set(y, bytesOf(y));
    if (y.inputs.length === 0 || !y.inputs.every((x) => sourceBytes.has(x))) continue;
    const bytes = Math.max(...y.inputs.map((x) => sourceBytes.get(x) ?? 0));
    // A pick reads another output of its input's operator, so that operator has to stay.
    const single = !(y.op.kind === "native" && y.op.outputs);
    if (single && bytesOf(y) <= Math.max(ALWAYS_FOLDED_BYTES, MOST_GROWTH * bytes)) sourceBytes.set(y, bytes);
  }
  const needed = order.filter((y) => !sourceBytes.has(y)).flatMap((y) => y.inputs);
  const foldable = [...new Set(needed)].filter((x) => sourceBytes.has(x) && x.op.kind !== "constant");
  if (foldable.length === 0) return roots;

  const program = await executor.prepare([], foldable);
  const values = await program.run([]).finally(() => program.dispose());
  const folded = new Map(foldable.map((x, i) => [x, tensor(onHost(values[i]), x.shape)]));
  for (const y of order.filter((x) => x.inputs.length > 0 && !folded.has(x))) {
    folded.set(
      y,
      inLayer(y.layer, () =>
        withInputs(
          y,
          y.inputs.map((x) => folded.get(x) ?? x),
        ),
      ),
    );
  }
  return roots.map((x) => folded.get(x) ?? x);
}

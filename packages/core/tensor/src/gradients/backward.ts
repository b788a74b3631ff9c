import { formatShape, ShapeError, sameShape } from "../graph/shape.js";
import { ancestors, type Tensor } from "../graph/tensor.js";
import { context, inLayer, latest } from "../graph/trace.js";
import { full } from "../ops/create.js";
import { accumulate } from "./accumulate.js";
import { inputGradients } from "./rules.js";

const passesGradient = (x: Tensor): boolean => x.dtype === "float32" && x.op.kind !== "stopGradient";

/** A variable stands for every value that it has had in this trace. */
function versionsOf(x: Tensor): readonly Tensor[] {
  return (x.op.kind === "variable" && context.trace?.versions.get(x.op.cell)) || [x];
}

/**
 * The gradient of a scalar for each of `sources`, which may be variables, inputs or anything computed on the way.
 * With `weights` of the output's shape, it is the gradient of Σ weights·output. The results can be differentiated again.
 */
export function gradients(output: Tensor, sources: readonly Tensor[], weights?: Tensor): Tensor[] {
  if (weights ? !sameShape(weights.shape, output.shape) : output.size !== 1) {
    throw new ShapeError(
      `gradients: the output is ${formatShape(output.shape)}; reduce it or give weights of that shape`,
    );
  }
  const root = latest(output);
  const wanted = new Set(sources.flatMap(versionsOf));
  const earliest = [...wanted].reduce((id, x) => Math.min(id, x.id), root.id);
  const order = ancestors([root], (x) => passesGradient(x) && x.id > earliest);
  const affected = new Set(wanted);
  const isAffected = (x: Tensor): boolean => passesGradient(x) && x.inputs.some((input) => affected.has(input));
  for (const x of order) if (isAffected(x)) affected.add(x);

  const terms = new Map([[root, [weights ?? full(root.shape, 1)]]]);
  const collect = (y: Tensor): void => {
    const arrived = terms.get(y);
    if (arrived) terms.set(y, [accumulate(arrived)]);
  };
  const remainingUses = new Map<Tensor, number>();
  for (const input of order.filter(isAffected).flatMap((y) => y.inputs)) {
    remainingUses.set(input, (remainingUses.get(input) ?? 0) + 1);
  }

  // Rules must see the values that the forward pass used, not later assignments.
  const { trace } = context;
  context.trace = undefined;
  try {
    for (const y of order.filter(isAffected).reverse()) {
      inLayer(y.layer, () => {
        const g = terms.get(y)?.[0];
        const found = g ? inputGradients(y, g) : [];
        y.inputs.forEach((input, i) => {
          const term = found[i];
          if (term && affected.has(input)) terms.set(input, [...(terms.get(input) ?? []), term]);
          remainingUses.set(input, (remainingUses.get(input) ?? 0) - 1);
          // Summing as soon as the last term arrives frees the terms early.
          if (remainingUses.get(input) === 0) collect(input);
        });
      });
    }
  } finally {
    context.trace = trace;
  }
  return sources.map((source) => {
    const found = versionsOf(source).flatMap((version) => terms.get(version) ?? []);
    return found.length > 0 ? accumulate(found) : full(source.shape, 0);
  });
}

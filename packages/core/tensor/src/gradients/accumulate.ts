import type { Tensor } from "../graph/tensor.js";
import { concat } from "../ops/layout.js";

interface Span {
  readonly values: Tensor;
  readonly start: number;
}

/**
 * The sum of the gradients that reach one tensor. Those of its slices are mostly zeros, so they are joined
 * where they touch and added only where they overlap.
 */
export function accumulate(terms: readonly Tensor[]): Tensor {
  const [first] = terms;
  if (terms.length === 1 || first.op.kind !== "pad") return terms.reduce((sum, term) => sum.add(term));
  const { axis } = first.op;
  const spans = terms.flatMap(({ op, inputs }) =>
    op.kind === "pad" && op.axis === axis ? [{ values: inputs[0], start: op.before }] : [],
  );
  const others = terms.filter(({ op }) => op.kind !== "pad" || op.axis !== axis);
  const endOf = (span: Span): number => span.start + span.values.shape[axis];
  const widen = (span: Span, start: number, end: number): Tensor =>
    span.values.pad(axis, span.start - start, end - endOf(span));

  const joined = spans
    .toSorted((a, b) => a.start - b.start || endOf(a) - endOf(b))
    .reduce((sum, span) => {
      const { start } = sum;
      if (span.start === endOf(sum)) return { start, values: concat([sum.values, span.values], axis) };
      const end = Math.max(endOf(sum), endOf(span));
      return { start, values: widen(sum, start, end).add(widen(span, start, end)) };
    });
  return others.reduce((sum, term) => sum.add(term), widen(joined, 0, first.shape[axis]));
}

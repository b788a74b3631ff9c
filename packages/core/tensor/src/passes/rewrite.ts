import type { Op, OpKind } from "../graph/op.js";
import type { TensorData } from "../graph/shape.js";
import { ancestors, Tensor } from "../graph/tensor.js";
import { inLayer } from "../graph/trace.js";

/** Gives an equal tensor to use in place of `x`, or nothing to leave it. */
export type Rule = (x: Tensor) => Tensor | undefined;
export type RuleTable = { [K in OpKind]?: (x: Tensor, op: Op<K>, inputs: readonly Tensor[]) => Tensor | undefined };

export function byKind(table: RuleTable): Rule {
  const apply = <K extends OpKind>(op: Op<K>, x: Tensor): Tensor | undefined => table[op.kind]?.(x, op, x.inputs);
  return (x) => apply(x.op, x);
}

export const withInputs = (x: Tensor, inputs: readonly Tensor[]): Tensor => new Tensor(x.op, inputs, x.shape, x.dtype);

const sameData = (a: TensorData, b: TensorData): boolean => a === b || a.every((value, i) => Object.is(value, b[i]));

/** Finds an earlier node that computes the same thing. */
function sharing(): (x: Tensor) => Tensor {
  const known = new Map<string, Tensor[]>();
  return (x) => {
    const { op } = x;
    if (op.kind === "variable") return x;
    const fields = op.kind === "constant" ? op.data.subarray(-8).join() : JSON.stringify(op);
    const signature = `${fields} ${x.dtype} ${x.shape} ${x.inputs.map((input) => input.id)}`;
    const alike = known.get(signature) ?? [];
    const twin = alike.find(
      (y) => op.kind !== "constant" || (y.op.kind === "constant" && sameData(op.data, y.op.data)),
    );
    if (!twin) known.set(signature, [...alike, x]);
    return twin ?? x;
  };
}

/**
 * Rebuilds a graph from its inputs up, applying the rules to every node and to everything that they return.
 * The new nodes keep the order of the old ones. Equal nodes become one, unless `share` is off.
 */
export function rewrite(roots: readonly Tensor[], rules: readonly Rule[], { share = true } = {}): Tensor[] {
  const rebuilt = new Map<Tensor, Tensor>();
  const firstOf = share ? sharing() : (x: Tensor): Tensor => x;

  const settle = (x: Tensor): Tensor => {
    const copy = firstOf(x.inputs.length > 0 ? withInputs(x, x.inputs.map(visit)) : x);
    const settled = rebuilt.get(copy);
    if (settled) return settled;
    let replacement: Tensor | undefined;
    for (const rule of rules) replacement ??= rule(copy);
    if (replacement) for (const y of ancestors([replacement], (z) => !rebuilt.has(z))) visit(y);
    const result = replacement ? visit(replacement) : copy;
    rebuilt.set(copy, result);
    return result;
  };
  const visit = (x: Tensor): Tensor => {
    const result = rebuilt.get(x) ?? inLayer(x.layer, () => settle(x));
    rebuilt.set(x, result);
    return result;
  };

  for (const x of ancestors(roots)) visit(x);
  return roots.map(visit);
}

/**
 * Like `rewrite`, for rules that absorb a node into its user, which pays only if nothing else needs that node.
 * `soleUse` tells whether that is so.
 */
export function fuse(
  roots: readonly Tensor[],
  rule: (x: Tensor, soleUse: (y: Tensor) => boolean) => Tensor | undefined,
): Tensor[] {
  const order = ancestors(roots);
  const uses = new Map<Tensor, number>();
  for (const x of [...roots, ...order.flatMap((y) => y.inputs)]) uses.set(x, (uses.get(x) ?? 0) + 1);
  const rebuilt = new Map<Tensor, Tensor>();
  const current = (x: Tensor): Tensor => rebuilt.get(x) ?? x;
  for (const x of order.filter((y) => y.inputs.length > 0)) {
    inLayer(x.layer, () => {
      const copy = withInputs(x, x.inputs.map(current));
      const result = rule(copy, (y) => uses.get(y) === 1) ?? copy;
      rebuilt.set(x, result);
      uses.set(result, uses.get(x) ?? 0);
    });
  }
  return roots.map(current);
}
